<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.isoline.Isoline.tracing" path="/org/isoline/Isoline/tracing/">
    <key name="layout" type="s">
      <choices>
        <choice value="3x4+1"/>
        <choice value="3x4+3"/>
        <choice value="6x2"/>
        <choice value="12x1"/>
      </choices>
      <default>'3x4+1'</default>
      <summary>Layout of the twelve leads</summary>
    </key>
    <key name="cabrera" type="b">
      <default>false</default>
      <summary>Limb leads in the Cabrera order</summary>
    </key>
    <key name="speed" type="s">
      <choices>
        <choice value="12.5"/>
        <choice value="25"/>
        <choice value="50"/>
      </choices>
      <default>'25'</default>
      <summary>Paper speed in mm/s</summary>
    </key>
    <key name="gain" type="s">
      <choices>
        <choice value="5"/>
        <choice value="10"/>
        <choice value="20"/>
      </choices>
      <default>'10'</default>
      <summary>Gain in mm/mV</summary>
    </key>
    <key name="baseline-filter" type="b">
      <default>false</default>
      <summary>Filter out baseline wander</summary>
    </key>
    <key name="mains-filter" type="s">
      <choices>
        <choice value="off"/>
        <choice value="50"/>
        <choice value="60"/>
      </choices>
      <default>'off'</default>
      <summary>Mains filter in Hz</summary>
    </key>
    <key name="low-pass-filter" type="s">
      <choices>
        <choice value="off"/>
        <choice value="40"/>
        <choice value="150"/>
      </choices>
      <default>'off'</default>
      <summary>Low-pass filter in Hz</summary>
    </key>
    <key name="show-beats" type="b">
      <default>true</default>
      <summary>Show the class of each beat</summary>
    </key>
    <key name="show-rr" type="b">
      <default>true</default>
      <summary>Show RR intervals</summary>
    </key>
    <key name="show-waves" type="b">
      <default>true</default>
      <summary>Show wave bounds in the rhythm lead</summary>
    </key>
    <key name="show-all-waves" type="b">
      <default>false</default>
      <summary>Show wave bounds in every lead</summary>
    </key>
    <key name="show-noise" type="b">
      <default>true</default>
      <summary>Shade unreadable stretches</summary>
    </key>
    <key name="show-notes" type="b">
      <default>true</default>
      <summary>Show notes, spans, bookmarks and kept calipers</summary>
    </key>
    <key name="snap-calipers" type="b">
      <default>false</default>
      <summary>Snap calipers to beats, wave bounds and marks</summary>
    </key>
    <key name="opens-at-true-size" type="b">
      <default>false</default>
      <summary>Open tracings at true size instead of fitted</summary>
    </key>
    <key name="page-size" type="s">
      <choices>
        <choice value="local"/>
        <choice value="a4"/>
        <choice value="letter"/>
      </choices>
      <default>'local'</default>
      <summary>Page size of reports</summary>
    </key>
    <key name="report-bookmarks" type="b">
      <default>true</default>
      <summary>Include bookmarked strips in reports</summary>
    </key>
    <key name="report-variability" type="b">
      <default>false</default>
      <summary>Include variability in the reports of short records</summary>
    </key>
    <key name="screen-scales" type="a{sd}">
      <default>{}</default>
      <summary>Pixels per millimetre of each calibrated monitor</summary>
    </key>
  </schema>
</schemalist>
