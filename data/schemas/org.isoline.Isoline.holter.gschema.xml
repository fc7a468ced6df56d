<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.isoline.Isoline.holter" path="/org/isoline/Isoline/holter/">
    <key name="pause" type="d">
      <range min="1" max="10"/>
      <default>2</default>
      <summary>Shortest pause, in seconds</summary>
    </key>
    <key name="bradycardia" type="d">
      <range min="20" max="120"/>
      <default>50</default>
      <summary>Bradycardia below this rate</summary>
    </key>
    <key name="tachycardia" type="d">
      <range min="80" max="300"/>
      <default>120</default>
      <summary>Tachycardia above this rate</summary>
    </key>
    <key name="sustained" type="d">
      <range min="3" max="600"/>
      <default>15</default>
      <summary>Shortest bradycardia or tachycardia, in seconds</summary>
    </key>
    <key name="run" type="d">
      <range min="3" max="100"/>
      <default>3</default>
      <summary>Fewest beats in a run</summary>
    </key>
    <key name="af" type="d">
      <range min="5" max="3600"/>
      <default>30</default>
      <summary>Shortest atrial fibrillation, in seconds</summary>
    </key>
  </schema>
</schemalist>
