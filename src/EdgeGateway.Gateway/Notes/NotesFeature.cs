using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Notes;

/// <summary>Notes, activation procedures and the counts of triggers.</summary>
internal sealed class NotesFeature : IFeature, IDisposable
{
    private readonly Station station;
    private readonly PhoticStimulator photic;
    private volatile Session? session;

    public NotesFeature(Station station)
    {
        (this.station, photic) = (station, new(station));
        station.Acquirer.Opened += Open;
        station.RunBeginning += Follow;
    }

    public IJsonTypeInfoResolver Json => NotesJson.Default;

    /// <summary>Nothing of a patient's notes is shown once the devices are closed.</summary>
    private Session? Current => session is { } latest && latest.Acquisition == station.Acquirer.Current ? latest : null;

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/notes", Notes).WithSummary("The recording's newest notes, its open intervals and the hyperventilation timer");
        api.MapPost("/notes", (NoteRequest note) => Change(now => now.Notebook.Note(note))).WithSummary("Adds a note to the recording");
        api.MapPost("/intervals", (NoteRequest note) => Change(now => now.Notebook.Begin(note))).WithSummary("Begins an interval");
        api.MapPost("/intervals/{id}/end", (int id) => Change(now => now.Notebook.End(id))).WithSummary("Ends an interval");
        api.MapPost("/hyperventilation", (HyperventilationPlan plan) => Change(now => now.Stopwatch.Start(plan))).WithSummary("Starts the hyperventilation timer");
        api.MapPost("/hyperventilation/pause", () => Change(now => now.Stopwatch.Pause())).WithSummary("Pauses the hyperventilation timer");
        api.MapPost("/hyperventilation/resume", () => Change(now => now.Stopwatch.Resume())).WithSummary("Resumes the hyperventilation timer");
        api.MapPost("/hyperventilation/end", () => Change(now => now.Stopwatch.End())).WithSummary("Ends hyperventilation and starts the post-timer, or ends that");
        api.MapGet("/photic", () => photic.View).WithSummary("Whether flashes run, and why the last ones ended").OpenTo(Audience.Patient);
        api.MapPost("/photic", (PhoticRequest request) => photic.Start(request)).WithSummary("Starts flashes, which go on only while the caller keeps them alive");
        api.MapPost("/photic/{run}/alive", (int run) => photic.KeepAlive(run)).WithSummary($"Lets flashes go on for {PhoticRun.SilenceSeconds} s more");
        api.MapPost("/photic/stop", StopFlashesAsync).WithSummary("Stops the flashes, and answers once the output is off").OpenTo(Audience.Patient);
        api.MapGet("/triggers", Triggers).WithSummary("How often each trigger has come");
    }

    public void Dispose()
    {
        photic.StopAsync("the gateway stopped").Wait();
        session?.Stopwatch.Dispose();
    }

    private async Task<PhoticView> StopFlashesAsync()
    {
        await photic.StopAsync("stopped by hand");
        return photic.View;
    }

    private NotesView Notes() => Current is { } now ? new(now.Log.Notes, now.Notebook.Intervals, now.Stopwatch.View) : new([], [], new("idle", 0, 0));

    private TriggersView Triggers() => new((Current?.Log ?? new(new([]))).Triggers(station.Control.Workspace.TriggerNames), station.Status.Has(TriggerWatch.Subject));

    private NotesView Change(Action<Session> change)
    {
        change(Current is { IsRecorded: true } now ? now : throw new UserException("The gateway is not recording, so nothing was noted."));
        return Notes();
    }

    private void Open(Acquisition acquisition)
    {
        bool Mark(TimedMarker marker) => acquisition.Rig.Mark(marker);
        session?.Stopwatch.Dispose();
        var log = acquisition.Listen(() => new EventLog(acquisition.Header));
        session = new(acquisition, log, Watch(acquisition), new(Mark, TimeProvider.System), new(Mark, TimeProvider.System));
    }

    private void Follow(Recorder recorder, JournalWriter writer)
    {
        var (before, log) = (session!, new EventLog(recorder.Window.Acquisition.Header, writer.OriginSeconds));
        before.Acquisition.Dismiss(before.Log);
        recorder.Appended += log.Add;
        photic.Guard(recorder.Window);

        // Triggers that were only tried out are not missed. Across a split, the watch, the intervals and the timer go on.
        if (before is { IsRecorded: false, Watch: { } watch })
        {
            before.Acquisition.Dismiss(watch);
            watch.Close();
        }

        session = before with { Log = log, Watch = before.IsRecorded ? before.Watch : Watch(before.Acquisition), IsRecorded = true };
    }

    private TriggerWatch? Watch(Acquisition acquisition) => acquisition.Workspace.TriggerSilenceSeconds is { } seconds
        ? acquisition.Listen(() => new TriggerWatch(acquisition.Header, seconds, () => acquisition.IsPaused, station.Status))
        : null;

    private sealed record Session(Acquisition Acquisition, EventLog Log, TriggerWatch? Watch, Notebook Notebook, Hyperventilation Stopwatch, bool IsRecorded = false);
}
