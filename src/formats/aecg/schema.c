/* The classes of the document, each after those that it contains. */
#include "formats/aecg/data-types.h"

#define MAYBE ISO_AECG_OPTIONAL
#define ONE ISO_AECG_REQUIRED
#define ANY ISO_AECG_REPEATED
#define SOME (ISO_AECG_REQUIRED | ISO_AECG_REPEATED)

#define ID (&iso_aecg_id_type)
#define CODE (&iso_aecg_code_type)
#define TEXT (&iso_aecg_text_type)
#define PERIOD (&iso_aecg_period_type)
#define VALUE (&iso_aecg_any_type)
#define CLASS(name, ...) static const IsoAecgType name = {ISO_AECG_CHILDREN(__VA_ARGS__)}

CLASS(coded, {"code", CODE, ONE});
CLASS(person, {"name", &iso_aecg_name_type});
CLASS(performer, {"id", ID}, {"assignedPerson", &person});
CLASS(organisation, {"id", ID}, {"name", TEXT});
CLASS(place, {"name", TEXT}, {"addr", &iso_aecg_address_type});

CLASS(maker, {"manufacturerOrganization", &organisation});
CLASS(device, {"id", ID, ANY}, {"code", CODE}, {"manufacturerModelName", TEXT},
      {"softwareName", TEXT}, {"playedManufacturedDevice", &maker});
CLASS(author_type, {"assignedPerson", &person}, {"assignedDevice", &device});
CLASS(identification, {"id", ID});
CLASS(authoring_organisation, {"id", ID}, {"name", TEXT}, {"identification", &identification});
CLASS(author, {"id", ID}, {"assignedAuthorType", &author_type},
      {"representedAuthoringOrganization", &authoring_organisation});

CLASS(protocol, {"id", ID, ONE}, {"title", TEXT});
CLASS(sponsor, {"sponsorOrganization", &organisation, ONE});
CLASS(trial_site, {"id", ID, ONE}, {"location", &place});
CLASS(investigator, {"id", ID, ONE}, {"investigatorPerson", &person});
CLASS(trial, {"id", ID, ONE}, {"title", TEXT}, {"activityTime", PERIOD},
      {"componentOf", &protocol, MAYBE, "clinicalTrialProtocol"},
      {"author", &sponsor, MAYBE, "clinicalTrialSponsor"},
      {"location", &trial_site, ANY, "trialSite"},
      {"responsibleParty", &investigator, ANY, "trialInvestigator"});

CLASS(demographics, {"name", &iso_aecg_name_type}, {"administrativeGenderCode", CODE},
      {"birthTime", &iso_aecg_time_type}, {"raceCode", CODE});
CLASS(subject, {"id", ID, ONE}, {"code", CODE}, {"subjectDemographicPerson", &demographics});
CLASS(assignment, {"subject", &subject, ONE, "trialSubject"},
      {"definition", &coded, MAYBE, "treatmentGroupAssignment"},
      {"componentOf", &trial, ONE, "clinicalTrial"});
CLASS(visit, {"code", CODE}, {"effectiveTime", PERIOD}, {"reasonCode", CODE, ANY},
      {"performer", &performer, MAYBE, "studyEventPerformer"},
      {"componentOf", &assignment, ONE, "subjectAssignment"});

CLASS(planned_visit, {"code", CODE, ONE}, {"component", &coded, ONE, "referenceEvent"});
CLASS(delay, {"pauseQuantity", &iso_aecg_quantity_type},
      {"protocolTimepointEvent", &planned_visit, ONE});
CLASS(time_point, {"code", CODE, ONE}, {"componentOf", &delay, ONE});
CLASS(testing_site, {"id", ID}, {"location", &place});
CLASS(observation, {"code", CODE}, {"text", TEXT}, {"value", VALUE},
      {"author", &author, ANY, "assignedEntity"});
CLASS(comment, {"code", CODE}, {"text", TEXT}, {"value", TEXT},
      {"author", &author, ANY, "assignedEntity"});

static gboolean is_region_class(const char *text)
{
    return strcmp(text, "ROIBND") == 0 || strcmp(text, "ROIOVL") == 0;
}

CLASS(variable, {"code", CODE, ONE}, {"value", VALUE},
      {"component", &variable, ANY, "controlVariable"});
CLASS(boundary, {"code", CODE, ONE}, {"value", VALUE});
static const IsoAecgType region = {
    ISO_AECG_CHILDREN({"code", CODE, ONE}, {"component", &boundary, SOME, "boundary"}),
    .attributes = (const IsoAecgAttribute[]){{"classCode", is_region_class}, {NULL}},
};
CLASS(annotation, {"code", CODE, ONE}, {"text", TEXT}, {"value", VALUE},
      {"support", &region, MAYBE, "supportingROI"}, {"component", &annotation, ANY, "annotation"});
CLASS(annotation_set, {"code", CODE}, {"activityTime", &iso_aecg_time_type},
      {"methodCode", CODE, ANY}, {"author", &author, ANY, "assignedEntity"},
      {"controlVariable", &variable, ANY, "controlVariable"},
      {"component", &annotation, ANY, "annotation"});

CLASS(sequence, {"code", CODE, ONE}, {"value", VALUE, ONE},
      {"controlVariable", &variable, ANY, "controlVariable"});
CLASS(sequence_set, {"controlVariable", &variable, ANY, "controlVariable"},
      {"component", &sequence, SOME, "sequence"});
CLASS(series_device, {"id", ID, ANY}, {"code", CODE}, {"manufacturerModelName", TEXT},
      {"softwareName", TEXT});
CLASS(series_author, {"id", ID}, {"manufacturedSeriesDevice", &series_device, ONE},
      {"manufacturerOrganization", &organisation});
CLASS(technician, {"functionCode", CODE}, {"time", PERIOD}, {"seriesPerformer", &performer, ONE});
CLASS(series, {"id", ID}, {"code", CODE, ONE}, {"effectiveTime", PERIOD, ONE},
      {"author", &series_author, MAYBE, "seriesAuthor"}, {"secondaryPerformer", &technician, ANY},
      {"support", &region, MAYBE, "supportingROI"},
      {"controlVariable", &variable, ANY, "controlVariable"},
      {"component", &sequence_set, SOME, "sequenceSet"},
      {"subjectOf", &annotation_set, ANY, "annotationSet"},
      {"derivation", &series, ANY, "derivedSeries"});

const IsoAecgType iso_aecg_document_type = {
    ISO_AECG_CHILDREN({"id", ID, ONE}, {"code", CODE, ONE}, {"text", TEXT},
                      {"effectiveTime", PERIOD, ONE}, {"confidentialityCode", CODE},
                      {"reasonCode", CODE}, {"componentOf", &visit, ONE, "timepointEvent"},
                      {"definition", &time_point, MAYBE, "relativeTimepoint"},
                      {"location", &testing_site, MAYBE, "testingSite"},
                      {"controlVariable", &observation, ANY, "relatedObservation"},
                      {"pertainsTo", &comment, ANY, "subjectFindingComment"},
                      {"component", &series, ANY, "series"}),
};
