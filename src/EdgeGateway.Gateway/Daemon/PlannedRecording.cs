using System.Text.Json;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging;

namespace EdgeGateway.Gateway.Daemon;

/// <summary>Keeps the recording that the settings ask for going, through restarts and failures, until its planned end.</summary>
internal sealed class PlannedRecording(Station station)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(2);

    private bool hasRigChanged;

    /// <summary>Raised after each sync, and before each new attempt to record.</summary>
    public event Action? Turned;

    /// <param name="isRequested">A plan that was finished, or has waited, begins anew.</param>
    public void Run(CancellationToken stop, bool isRequested = false)
    {
        do
        {
            Turned?.Invoke();
            try
            {
                if (CurrentPlan(isRequested) is { IsFinished: false } plan)
                {
                    isRequested = false;
                    Record(plan, stop);
                }

                station.Status.Set("recording", null);
                return;
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                return;
            }
            catch (Exception failure) when (failure is IOException or InvalidDataException or UnauthorizedAccessException or UserException and not UsageException)
            {
                hasRigChanged |= failure is RigChangedException;
                station.Status.Set("recording", $"Not recording: {failure.Message}");
            }
            finally
            {
                (station.Status.Recording, station.Status.LooseElectrodes) = (null, []);
            }
        }
        while (!stop.WaitHandle.WaitOne(RetryInterval));
    }

    private static bool HaveSameStreams(RecordingHeader one, RecordingHeader other)
    {
        static string Describe(RecordingHeader header) => JsonSerializer.Serialize(new(new RecordingHeader(header.Streams)), Payloads.Default.RunHeader);
        return Describe(one) == Describe(other);
    }

    private PlanFile? CurrentPlan(bool isRequested)
    {
        var stored = PlanFile.Load(station.Store.Disk) ?? MendPlan();
        if (stored is null || stored.Plan != station.Settings.Plan || (isRequested && stored.IsFinished))
        {
            EndLeftOver(stored, "settings changed");
            stored = station.Settings.Plan is { } wanted ? PlanFile.For(wanted) with { IsFinished = station.Settings.WaitsForRequest && !isRequested } : null;
            PlanFile.Delete(station.Store.Disk);
            stored?.Save(station.Store.Disk);
        }

        return stored;
    }

    /// <summary>A damaged plan is read off the one open recording that fits the settings. Failing that, recording anew is the safe side.</summary>
    private PlanFile? MendPlan()
    {
        var (store, wanted) = (station.Store, station.Settings.Plan);
        if (!PlanFile.SetAside(store.Disk))
        {
            return null;
        }

        station.Status.Note("plan", "plan.json was damaged, and is set aside.");
        var fitting = store.Runs.Select(run => run.Recording).Distinct().Where(recording => Leftovers.Find(store, recording) is { IsEnded: false, Header: var header }
            && header.Recording.OrderId == wanted?.OrderId && header.PlannedSeconds == wanted?.Hours * 3600).ToList();
        var mended = wanted is not null && fitting is [var open] ? PlanFile.For(wanted) with { Recording = open } : null;
        mended?.Save(store.Disk);
        return mended;
    }

    private void EndLeftOver(PlanFile? plan, string reason)
    {
        if (plan is { IsFinished: false } && Leftovers.Find(station.Store, plan.Recording) is { IsEnded: false } leftovers)
        {
            using var writer = JournalWriter.Reopen(station.Store, station.Clock, leftovers);
            writer.End(reason);
        }
    }

    private void Record(PlanFile plan, CancellationToken stop)
    {
        var leftovers = Leftovers.Find(station.Store, plan.Recording);
        if (leftovers is { IsEnded: true })
        {
            (plan with { IsFinished = true }).Save(station.Store.Disk);
            return;
        }

        // Before the device is asked for: a recording whose time is up must end even if that is gone.
        if (leftovers is not null && leftovers.InterruptionUntil(station.Clock.Read()).UntilSeconds >= leftovers.Header.PlannedSeconds)
        {
            using var closing = Resume(leftovers);
            Finish(plan, closing, RecorderOutcome.PlannedEndReached);
            return;
        }

        ThrowIfBatteryIsEmpty();
        using var rig = station.Settings.Rig.Open(plan.Plan.Sources, new() { IsUnattended = true, Opening = stop, Report = station.Status.Set }, hasRigChanged ? null : leftovers?.Header.Recording);
        var seconds = plan.Plan.Hours * 3600;
        if (leftovers is not null && (hasRigChanged || !HaveSameStreams(leftovers.Header.Recording, rig.Header)))
        {
            // One recording has one set of channels, so the rest of the plan goes into a new one.
            seconds = leftovers.Header.PlannedSeconds - leftovers.InterruptionUntil(station.Clock.Read()).UntilSeconds;
            EndLeftOver(plan, "the devices changed");
            (plan, leftovers) = (PlanFile.For(plan.Plan), null);
            plan.Save(station.Store.Disk);
        }

        hasRigChanged = false;
        rig.Impedance = rig.Impedance with { AtStart = rig.Impedance.AtStart && leftovers is null };
        using var writer = leftovers is null ? station.StartRecording(plan.Recording, rig.Header with { OrderId = plan.Plan.OrderId }, seconds) : Resume(leftovers);
        station.Status.Set("recording", null);
        station.Log.LogInformation("Recording {Recording} from second {Second:F1}", plan.Recording, writer.OriginSeconds);
        var end = new PlannedEnd(plan, writer, isResumed: leftovers is not null, station.Clock, station.Store.Disk);
        var outcome = RunOrSuspend(rig, writer, end, stop);
        if (outcome == RecorderOutcome.Stopped)
        {
            writer.Suspend(GapCause.Restart);
        }
        else
        {
            Finish(plan, writer, outcome);
        }
    }

    private void ThrowIfBatteryIsEmpty()
    {
        if (station.Status.Power.Battery is { IsEmpty: true })
        {
            throw new EmptyBatteryException();
        }
    }

    private JournalWriter Resume(Leftovers leftovers)
    {
        var writer = JournalWriter.Reopen(station.Store, station.Clock, leftovers);
        writer.Bridge(leftovers.InterruptionUntil(station.Clock.Read()));
        return writer;
    }

    private RecorderOutcome RunOrSuspend(Rig rig, JournalWriter writer, PlannedEnd end, CancellationToken stop)
    {
        using var recording = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var recorder = station.RecorderFor(rig, writer);
        var isBatteryEmpty = false;
        recorder.Synced += () =>
        {
            Turned?.Invoke();
            isBatteryEmpty |= station.Status.Power.Battery is { IsEmpty: true };
            if (isBatteryEmpty || end.HasPassedByTheClock())
            {
                recording.Cancel();
            }
        };

        try
        {
            var outcome = writer.HasReachedPlannedEnd ? RecorderOutcome.PlannedEndReached : recorder.Run(recording.Token);
            return outcome != RecorderOutcome.Stopped || stop.IsCancellationRequested ? outcome
                : isBatteryEmpty ? throw new EmptyBatteryException()
                : RecorderOutcome.PlannedEndReached;
        }
        catch (Exception failure)
        {
            writer.Suspend(failure is EmptyBatteryException ? GapCause.BatteryEmpty : GapCause.DeviceAbsent);
            throw;
        }
    }

    private void Finish(PlanFile plan, JournalWriter writer, RecorderOutcome outcome)
    {
        writer.End(outcome.Reason());
        (plan with { IsFinished = true }).Save(station.Store.Disk);
        station.Log.LogInformation("Recording {Recording} has ended", plan.Recording);
    }

    private sealed class EmptyBatteryException() : UserException("The battery is empty.");
}
