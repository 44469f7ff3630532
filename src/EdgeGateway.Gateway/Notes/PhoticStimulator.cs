using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Notes;

/// <summary>Holds the one photic run that a gateway has at a time. Any thread may use it.</summary>
internal sealed class PhoticStimulator(Station station)
{
    private readonly Lock gate = new();
    private volatile PhoticRun? run;
    private PhoticGuard? guard;

    public PhoticView View => run?.View ?? new(station.TriggerOutput is { } output ? PhoticRun.MaxHzOf(output) : null);

    /// <summary>Call as each run of a recording begins.</summary>
    public void Guard(RecordingWindow window)
    {
        lock (gate)
        {
            if (guard is not null)
            {
                run?.Stop("the recording ended");
                window.Acquisition.Dismiss(guard);
            }

            guard = station.TriggerOutput is null ? null : window.Acquisition.Listen(() => new PhoticGuard(window, station.Status, TimeProvider.System));
        }
    }

    public PhoticView Start(PhoticRequest request)
    {
        lock (gate)
        {
            var output = station.TriggerOutput ?? throw new UserException("Photic stimulation needs a lamp on box.trigger_output, and the settings name none.");
            var steps = StepsOf(request);
            if (run is { Ended.IsCompleted: false })
            {
                throw new UserException("Flashes are running already. Stop them first.");
            }

            if ((guard is null ? "nothing is being recorded" : guard.Fault()) is { } fault)
            {
                throw new UserException($"Flashes cannot start, as {fault}.");
            }

            run = new((run?.Id ?? 0) + 1, output, steps, marker => station.Mark(marker), guard!.Fault, TimeProvider.System);
            return run.View;
        }
    }

    public PhoticView KeepAlive(int id)
    {
        if (run is { } current && current.Id == id)
        {
            current.KeepAlive();
        }

        return View;
    }

    /// <summary>Ends once the output is low.</summary>
    public Task StopAsync(string reason)
    {
        lock (gate)
        {
            run?.Stop(reason);
            return run?.Ended ?? Task.CompletedTask;
        }
    }

    private IReadOnlyList<PhoticStep> StepsOf(PhoticRequest request) => request switch
    {
        { Program: { } name, Hz: null } => station.Control.Workspace.Photic.FirstOrDefault(program => program.Name == name)?.Steps
            ?? throw new UserException($"The workspace has no photic program '{name}'."),
        { Program: null, Hz: { } hz } => [new(hz, request.Seconds, 0)],
        _ => throw new UsageException("Give either a program or a frequency in hz."),
    };
}
