#include "app/live/playback.h"

#include "live/replay.h"

struct IsoPlayback {
    IsoReplay *replay;
    char *address;
    GCancellable *stopping;
    GThread *thread;
};

/* If it fails, its port closes, and the receiver shows a link that is down. */
static gpointer serve(gpointer data)
{
    IsoPlayback *playback = data;
    iso_replay_run(playback->replay, playback->stopping, NULL);
    g_clear_pointer(&playback->replay, iso_replay_free);
    return NULL;
}

IsoPlayback *iso_playback_start(const IsoRecord *record, GError **error)
{
    IsoReplay *replay = iso_replay_new(record, NULL, 0, 1, error);
    if (!replay)
        return NULL;
    IsoPlayback *playback = g_new(IsoPlayback, 1);
    *playback = (IsoPlayback){replay, iso_replay_describe_address(replay), g_cancellable_new()};
    playback->thread = g_thread_new("isoline-replay", serve, playback);
    return playback;
}

void iso_playback_free(IsoPlayback *playback)
{
    g_cancellable_cancel(playback->stopping);
    g_thread_join(playback->thread);
    g_object_unref(playback->stopping);
    g_free(playback->address);
    g_free(playback);
}

const char *iso_playback_get_address(const IsoPlayback *playback)
{
    return playback->address;
}
