<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="isoline">
  <schema id="org.isoline.Isoline.median" path="/org/isoline/Isoline/median/">
    <key name="median-superimposed" type="b">
      <default>false</default>
      <summary>Superimpose the leads of the median beat</summary>
    </key>
  </schema>
</schemalist>
