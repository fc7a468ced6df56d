<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.isoline.Isoline.variability" path="/org/isoline/Isoline/variability/">
    <key name="baseline-amo" type="d">
      <range min="1" max="100"/>
      <default>30</default>
      <summary>The stress score's baseline for AMo, in percent</summary>
    </key>
    <key name="baseline-pnn50" type="d">
      <range min="1" max="100"/>
      <default>20</default>
      <summary>The stress score's baseline for pNN50, in percent</summary>
    </key>
    <key name="baseline-medsd" type="d">
      <range min="1" max="500"/>
      <default>50</default>
      <summary>The stress score's baseline for MedSD, in milliseconds</summary>
    </key>
    <key name="interval-gate" type="b">
      <default>false</default>
      <summary>Keep only intervals within 150 ms of the dominant period</summary>
    </key>
    <key name="from-pulse" type="b">
      <default>false</default>
      <summary>Take intervals from the pulse channel where there is one beside the ECG</summary>
    </key>
    <key name="pressure-method" type="s">
      <choices>
        <choice value="impedance"/>
        <choice value="transit"/>
      </choices>
      <default>"impedance"</default>
      <summary>How pressure is estimated where a record allows both methods</summary>
    </key>
  </schema>
</schemalist>
