using System.Text.Json;
using EdgeGateway.Devices;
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

    public void Run(CancellationToken stop)
    {
        do
        {
            try
            {
                if (CurrentPlan() is { IsFinished: false } plan)
                {
                    Record(plan, stop);
                }

                return;
            }
            catch (Exception failure) when (failure is IOException or InvalidDataException or UnauthorizedAccessException or UserException and not UsageException)
            {
                station.Status.Set("recording", $"Not recording: {failure.Message}");
            }
            finally
            {
                station.Status.Recording = null;
            }
        }
        while (!stop.WaitHandle.WaitOne(RetryInterval));
    }

    private static bool HaveSameStreams(RecordingHeader one, RecordingHeader other)
    {
        static string Describe(RecordingHeader header) => JsonSerializer.Serialize(new(new RecordingHeader(header.Streams)), Payloads.Default.RunHeader);
        return Describe(one) == Describe(other);
    }

    private PlanFile? CurrentPlan()
    {
        var stored = PlanFile.Load(station.Store.Disk);
        if (stored is null || stored.Plan != station.Settings.Plan)
        {
            EndLeftOver(stored, "settings changed");
            stored = station.Settings.Plan is { } wanted ? PlanFile.For(wanted) : null;
            PlanFile.Delete(station.Store.Disk);
            stored?.Save(station.Store.Disk);
        }

        return stored;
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

        using var source = Sources.Open(plan.Plan.Source, new());
        var seconds = plan.Plan.Hours * 3600;
        if (leftovers is not null && !HaveSameStreams(leftovers.Header.Recording, source.Header))
        {
            // One recording has one set of channels, so the rest of the plan goes into a new one.
            seconds = leftovers.Header.PlannedSeconds - leftovers.InterruptionUntil(station.Clock.Read()).UntilSeconds;
            EndLeftOver(plan, "the device's channels changed");
            (plan, leftovers) = (PlanFile.For(plan.Plan), null);
            plan.Save(station.Store.Disk);
        }

        using var writer = leftovers is null ? station.StartRecording(plan.Recording, source.Header with { OrderId = plan.Plan.OrderId }, seconds) : Resume(leftovers);
        station.Status.Set("recording", null);
        station.Log.LogInformation("Recording {Recording} from second {Second:F1}", plan.Recording, writer.OriginSeconds);
        if (RunAndClose(source, writer, stop) != RecorderOutcome.Stopped)
        {
            (plan with { IsFinished = true }).Save(station.Store.Disk);
            station.Log.LogInformation("Recording {Recording} has ended", plan.Recording);
        }
    }

    private JournalWriter Resume(Leftovers leftovers)
    {
        var writer = JournalWriter.Reopen(station.Store, station.Clock, leftovers);
        writer.Bridge(leftovers.InterruptionUntil(station.Clock.Read()));
        return writer;
    }

    private RecorderOutcome RunAndClose(ISignalSource source, JournalWriter writer, CancellationToken stop)
    {
        RecorderOutcome outcome;
        try
        {
            outcome = writer.HasReachedPlannedEnd ? RecorderOutcome.PlannedEndReached : station.RecorderFor(source, writer, isFullSpeed: false).Run(stop);
        }
        catch
        {
            writer.Suspend(GapCause.DeviceAbsent);
            throw;
        }

        if (outcome == RecorderOutcome.Stopped)
        {
            writer.Suspend(GapCause.Restart);
        }
        else
        {
            writer.End(outcome.Reason());
        }

        return outcome;
    }
}
