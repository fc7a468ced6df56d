<?xml version="1.0" encoding="UTF-8"?>
<AnnotatedECG xmlns="urn:hl7-org:v3" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<id root="1.2.3"/><code code="93000"/><effectiveTime><center value="20200304050607"/></effectiveTime>
<componentOf><timepointEvent><componentOf><subjectAssignment><subject><trialSubject><id extension="ID-77"/>
<subjectDemographicPerson><name><given>Test</given><family>Sample</family></name><administrativeGenderCode code="F"/>
<birthTime value="19700102"/></subjectDemographicPerson></trialSubject></subject>
<componentOf><clinicalTrial><id extension="TRIAL-9"/></clinicalTrial></componentOf></subjectAssignment></componentOf></timepointEvent></componentOf>
<controlVariable><relatedObservation><code code="ISOLINE_ROOM" codeSystemVersion="1"/><value xsi:type="ST">Ward 12</value></relatedObservation></controlVariable>
<component><series><code code="RHYTHM"/><effectiveTime><low value="20200304050607+0100"/></effectiveTime>
<component><sequenceSet>
<component><sequence><code code="TIME_ABSOLUTE"/><value xsi:type="GLIST_TS"><head value="20200304050607.000+0100"/><increment value="0.1" unit="s"/></value></sequence></component>
<component><sequence><code code="MDC_ECG_LEAD_II"/><value xsi:type="SLIST_PQ"><origin value="0" unit="uV"/><scale value="5" unit="uV"/><digits>1 2 0 4 5 6</digits></value>
<controlVariable><controlVariable><code code="ISOLINE_INVALID_SAMPLES"/><value xsi:type="ST">2 1</value></controlVariable></controlVariable></sequence></component>
</sequenceSet></component>
<subjectOf><annotationSet><code code="ISOLINE_ANNOTATIONS" displayName="atr"/>
<component><annotation><code code="MDC_ECG_BEAT"/><value xsi:type="CE" code="MDC_ECG_BEAT_V_P_C"/><support><supportingROI><code code="ROIPS"/>
<component><boundary><code code="TIME_ABSOLUTE"/><value xsi:type="TS" value="20200304050607.200+0100"/></boundary></component></supportingROI></support></annotation></component>
<component><annotation><code code="MDC_ECG_BEAT"/><support><supportingROI><code code="ROIPS"/>
<component><boundary><code code="TIME_RELATIVE"/><value xsi:type="PQ" value="500" unit="ms"/></boundary></component></supportingROI></support>
<component><annotation><code code="ISOLINE_WFDB_FIELDS"/><value xsi:type="ST">1 0 0 3</value></annotation></component></annotation></component>
</annotationSet></subjectOf>
<subjectOf><annotationSet><code code="ISOLINE_REPORT"/><activityTime value="20200305100000"/>
<author><assignedEntity><assignedAuthorType><assignedPerson><name>Reader One</name></assignedPerson></assignedAuthorType></assignedEntity></author>
<component><annotation><code code="MDC_ECG_INTERPRETATION_STATEMENT"/><value xsi:type="ST">Sinus rhythm</value></annotation></component>
<component><annotation><code code="ISOLINE_REPORT_STATUS"/><value xsi:type="ST">confirmed</value></annotation></component>
</annotationSet></subjectOf>
<derivation><derivedSeries><code code="REPRESENTATIVE_BEAT"/><effectiveTime/><component><sequenceSet>
<component><sequence><code code="TIME_RELATIVE"/><value xsi:type="GLIST_PQ"><head value="0" unit="s"/><increment value="0.1" unit="s"/></value></sequence></component>
<component><sequence><code code="MDC_ECG_LEAD_II"/><value xsi:type="SLIST_PQ"><origin value="0" unit="uV"/><scale value="1" unit="uV"/><digits>0 9 0</digits></value></sequence></component>
</sequenceSet></component><subjectOf><annotationSet>
<component><annotation><code code="MDC_ECG_TIME_PD_QT"/><value xsi:type="PQ" value="400" unit="ms"/></annotation></component>
<component><annotation><code code="MDC_ECG_WAVC"/><value xsi:type="CE" code="MDC_ECG_WAVC_QRSWAVE"/><support><supportingROI><code code="ROIPS"/>
<component><boundary><code code="TIME_RELATIVE"/><value xsi:type="IVL_PQ"><low value="50" unit="ms"/><high value="150" unit="ms"/></value></boundary></component></supportingROI></support></annotation></component>
</annotationSet></subjectOf></derivedSeries></derivation>
</series></component></AnnotatedECG>
