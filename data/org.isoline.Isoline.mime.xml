<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-scp-ecg">
    <comment>SCP-ECG recording</comment>
    <glob pattern="*.scp"/>
    <magic><match type="string" offset="16" value="SCPECG"/></magic>
  </mime-type>
  <mime-type type="application/x-edf">
    <comment>EDF recording</comment>
    <glob pattern="*.edf"/>
  </mime-type>
  <!-- Bitmap fonts share the ending, so the content decides. -->
  <mime-type type="application/x-biosemi-bdf">
    <comment>BDF recording</comment>
    <glob pattern="*.bdf"/>
    <magic><match type="string" offset="0" value="\377BIOSEMI"/></magic>
  </mime-type>
  <mime-type type="application/x-wfdb-header">
    <comment>WFDB record</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.hea"/>
  </mime-type>
  <mime-type type="application/x-hl7-aecg+xml">
    <comment>HL7 annotated ECG</comment>
    <sub-class-of type="application/xml"/>
    <root-XML namespaceURI="urn:hl7-org:v3" localName="AnnotatedECG"/>
  </mime-type>
  <mime-type type="application/x-ishne">
    <comment>ISHNE Holter recording</comment>
    <magic><match type="string" offset="0" value="ISHNE1.0"/></magic>
  </mime-type>
  <mime-type type="application/x-isoline-stream">
    <comment>Recorded ECG stream</comment>
    <glob pattern="*.isostream"/>
  </mime-type>
</mime-info>
