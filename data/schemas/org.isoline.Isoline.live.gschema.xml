<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.isoline.Isoline.live" path="/org/isoline/Isoline/live/">
    <key name="address" type="s">
      <default>'localhost:5000'</default>
      <summary>Where the last stream came from, as HOST:PORT</summary>
    </key>
    <key name="line-rate" type="d">
      <range min="0" max="100000"/>
      <default>0</default>
      <summary>Sampling rate of lines of numbers; 0 accepts none</summary>
    </key>
    <key name="line-unit" type="u">
      <range min="0" max="3"/>
      <default>0</default>
      <summary>Unit of lines of numbers: unknown, mV, uV or V</summary>
    </key>
    <key name="high-rate" type="d">
      <range min="80" max="300"/>
      <default>150</default>
      <summary>Alert above this heart rate</summary>
    </key>
    <key name="low-rate" type="d">
      <range min="20" max="79"/>
      <default>40</default>
      <summary>Alert below this heart rate</summary>
    </key>
    <key name="pause" type="d">
      <range min="1.5" max="10"/>
      <default>3</default>
      <summary>Alert at a pause of so many seconds</summary>
    </key>
    <key name="contact" type="s">
      <default>''</default>
      <summary>Telephone number or mail address to reach about an alert</summary>
    </key>
  </schema>
</schemalist>
