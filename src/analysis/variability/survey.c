#include "analysis/variability/survey.h"

#include "base/error.h"

IsoSurveyOptions iso_survey_default_options(void)
{
    return (IsoSurveyOptions){
        .variability = {.baselines = ISO_STRESS_DEFAULT_BASELINES},
        .trend_window_us = ISO_STRESS_SHORTEST_US,
        .pulse_channel = -1,
        .with_pressure = TRUE,
        .method = ISO_PRESSURE_IMPEDANCE,
    };
}

gboolean iso_survey_offers_method(const IsoRecord *record, IsoPressureMethod method)
{
    IsoPulseSensors sensors = iso_pulse_sensors_find(record);
    if (method == ISO_PRESSURE_IMPEDANCE)
        return iso_pulse_sensors_have_impedance(&sensors);
    return sensors.optical >= 0 && !iso_pulse_gives_beats(record, -1);
}

static IsoPressureMethod choose_method(const IsoRecord *record, IsoPressureMethod preferred)
{
    if (iso_survey_offers_method(record, preferred))
        return preferred;
    IsoPressureMethod method = 0;
    while (method < ISO_PRESSURE_METHOD_COUNT && !iso_survey_offers_method(record, method))
        method++;
    return method;
}

gboolean iso_survey_applies(const IsoRecord *record)
{
    return record->duration_us >= ISO_STRESS_SHORTEST_US ||
           choose_method(record, ISO_PRESSURE_IMPEDANCE) != ISO_PRESSURE_METHOD_COUNT;
}

static void reuse_trains(IsoSurvey *survey, const IsoSurvey *earlier)
{
    const IsoPulseSensors *now = &survey->sensors;
    const IsoPulseSensors *then = &earlier->sensors;
    if (earlier->optical != NULL && now->optical == then->optical)
        survey->optical = iso_pulse_train_ref(earlier->optical);
    if (earlier->impedance != NULL && now->impedance == then->impedance &&
        now->carrier == then->carrier)
        survey->impedance = iso_pulse_train_ref(earlier->impedance);
}

static const IsoPulseTrain *get_train(IsoSurvey *survey, IsoSignalKind kind, const IsoJob *job,
                                      GError **error)
{
    IsoPulseTrain **train = kind == ISO_SIGNAL_PULSE ? &survey->optical : &survey->impedance;
    if (*train == NULL)
        *train = iso_pulse_sensors_read(&survey->sensors, survey->record, kind, job, error);
    return *train;
}

static gboolean measure_variability(IsoSurvey *survey, const IsoRhythm *rhythm,
                                    const IsoSurveyOptions *options, const IsoJob *job,
                                    GError **error)
{
    IsoSpan whole = {0, survey->record->duration_us};
    g_auto(IsoTachogram) intervals = {0};
    iso_tachogram_collect(&intervals, rhythm, whole, options->variability.gate);
    survey->trend_window_us = options->trend_window_us;
    survey->stress_trend =
        iso_stress_trend(iso_intervals_slice_all(intervals.nn), whole, options->trend_window_us,
                         &options->variability.baselines);
    survey->variability =
        iso_variability_analyse(survey->record, rhythm, &options->variability, job, error);
    return survey->variability != NULL;
}

static double measure_cover_percent(const GArray *spans, IsoSpan span)
{
    IsoTime inside_us = iso_spans_cover_us(spans, span);
    return inside_us > 0 ? 100.0 * (double)inside_us / (double)(span.end_us - span.start_us) : 0;
}

static gboolean measure_atrial_rhythms(IsoSurvey *survey, const IsoRhythm *rhythm,
                                       const IsoHolter *earlier, const IsoJob *job, GError **error)
{
    IsoLimits limits = iso_limits_standard();
    survey->holter = iso_holter_new(survey->record, rhythm, &limits, earlier, job, error);
    if (survey->holter == NULL)
        return FALSE;
    IsoSpan span = survey->variability->options.span;
    survey->af_spans = iso_episodes_list_spans(survey->holter->episodes, ISO_EPISODE_AF);
    survey->af_percent = measure_cover_percent(survey->af_spans, span);
    survey->flutter_spans = iso_episodes_list_spans(survey->holter->episodes, ISO_EPISODE_FLUTTER);
    survey->flutter_percent = measure_cover_percent(survey->flutter_spans, span);
    return TRUE;
}

/* A sensor that shows nothing must not take the variability with it; a failed read does. */
static gboolean is_shortcoming(const GError *problem)
{
    return g_error_matches(problem, ISO_ERROR, ISO_ERROR_UNAVAILABLE) ||
           g_error_matches(problem, ISO_ERROR, ISO_ERROR_INVALID);
}

static gboolean measure_transits(IsoSurvey *survey, const IsoRhythm *ecg, const IsoJob *job,
                                 GError **error)
{
    if (!iso_survey_offers_method(survey->record, ISO_PRESSURE_TRANSIT))
        return TRUE;
    g_autoptr(GError) problem = NULL;
    const IsoPulseTrain *train = get_train(survey, ISO_SIGNAL_PULSE, job, &problem);
    if (train != NULL) {
        survey->transits = iso_transits_measure(train, ecg);
        survey->transit =
            iso_transits_summarise(survey->transits, survey->variability->options.span);
    } else if (!is_shortcoming(problem)) {
        g_propagate_error(error, g_steal_pointer(&problem));
        return FALSE;
    }
    return TRUE;
}

static gboolean estimate_pressure(IsoSurvey *survey, const IsoRhythm *ecg, const IsoJob *job,
                                  GError **error)
{
    if (survey->method == ISO_PRESSURE_METHOD_COUNT)
        return TRUE;
    g_autoptr(GError) problem = NULL;
    const IsoPulseTrain *train =
        get_train(survey, iso_pressure_method_sensor(survey->method), job, &problem);
    if (train != NULL) {
        survey->pressure = iso_pressure_estimate(survey->record, survey->method, train, ecg,
                                                 survey->cuffs, &problem);
    }
    if (is_shortcoming(problem)) {
        survey->pressure_problem = g_strdup(problem->message);
    } else if (problem != NULL) {
        g_propagate_error(error, g_steal_pointer(&problem));
        return FALSE;
    }
    return TRUE;
}

IsoSurvey *iso_survey_new(const IsoRecord *record, const IsoRhythm *rhythm,
                          const IsoSurveyOptions *options, const IsoSurvey *earlier,
                          const IsoJob *job, GError **error)
{
    g_autoptr(IsoSurvey) survey = g_atomic_rc_box_new0(IsoSurvey);
    survey->record = iso_record_ref(record);
    survey->sensors = iso_pulse_sensors_find(record);
    survey->cuffs = iso_cuffs_list(record);
    survey->of_pulses = options->pulse_channel >= 0 || iso_pulse_gives_beats(record, -1);
    survey->method =
        options->with_pressure ? choose_method(record, options->method) : ISO_PRESSURE_METHOD_COUNT;
    IsoSignalKind pulse_kind = ISO_SIGNAL_UNKNOWN;
    if (options->pulse_channel >= 0)
        pulse_kind = iso_pulse_sensors_prefer(&survey->sensors, record, options->pulse_channel);
    if (earlier != NULL)
        reuse_trains(survey, earlier);

    g_auto(IsoRhythm) pulses = {0};
    if (options->pulse_channel >= 0) {
        const IsoPulseTrain *train = get_train(survey, pulse_kind, job, error);
        if (train == NULL)
            return NULL;
        pulses.beats = iso_pulse_train_list_beats(train);
        pulses.unreadable = iso_pulse_train_list_noise(train, record);
    }
    if (!measure_variability(survey, pulses.beats != NULL ? &pulses : rhythm, options, job,
                             error) ||
        !measure_atrial_rhythms(survey, rhythm, earlier != NULL ? earlier->holter : NULL, job,
                                error) ||
        !measure_transits(survey, rhythm, job, error) ||
        !estimate_pressure(survey, rhythm, job, error))
        return NULL;
    return g_steal_pointer(&survey);
}

gboolean iso_survey_leaves_sinus_rhythm(const IsoSurvey *survey)
{
    return survey->af_percent > 0 || survey->flutter_percent > 0;
}

IsoSurvey *iso_survey_ref(IsoSurvey *survey)
{
    return g_atomic_rc_box_acquire(survey);
}

static void clear_survey(gpointer data)
{
    IsoSurvey *survey = data;
    iso_record_unref(survey->record);
    g_array_unref(survey->cuffs);
    g_clear_pointer(&survey->variability, iso_variability_free);
    g_clear_pointer(&survey->stress_trend, g_array_unref);
    g_clear_pointer(&survey->af_spans, g_array_unref);
    g_clear_pointer(&survey->flutter_spans, g_array_unref);
    g_clear_pointer(&survey->transits, g_array_unref);
    g_clear_pointer(&survey->pressure, iso_pressure_free);
    g_clear_pointer(&survey->optical, iso_pulse_train_unref);
    g_clear_pointer(&survey->impedance, iso_pulse_train_unref);
    g_clear_pointer(&survey->holter, iso_holter_unref);
    g_free(survey->pressure_problem);
}

void iso_survey_unref(IsoSurvey *survey)
{
    g_atomic_rc_box_release_full(survey, clear_survey);
}
