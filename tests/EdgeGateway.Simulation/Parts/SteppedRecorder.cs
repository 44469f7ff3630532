using System.Globalization;
using EdgeGateway.Gateway.Daemon;
using EdgeGateway.Journal.Codec;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Simulation.Parts;

/// <summary>Calls the writer as <c>PlannedRecording</c> and <c>Recorder</c> do, one sync at a time, and tells the ledger what it was given.</summary>
internal sealed class SteppedRecorder(Rig rig, JournalStore store)
{
    private const double MarkerChance = 0.08;

    private readonly Scenario scenario = rig.Scenario;
    private JournalWriter? writer;
    private PlannedEnd? end;
    private Feed[] feeds = [];

    public bool IsRecording => writer is not null;

    public void Tick()
    {
        if (rig.IsFinished || (writer is null && !Open()))
        {
            return;
        }

        Deliver(writer!);
        rig.Ledger.BeginSync();
        writer!.Sync();
        rig.Ledger.EndSync(isDurable: writer.Fault is null);
        if (writer.HasReachedPlannedEnd || end!.HasPassedByTheClock())
        {
            rig.World.Fire(Fault.PlannedEnd);
            Finish();
        }
        else if (rig.IsToldToEnd)
        {
            Finish();
        }
    }

    public void Suspend() => Close(open => open.Suspend(GapCause.Restart));

    private void Finish() => rig.IsFinished = Close(open => open.End("stopped"));

    private bool Close(Action<JournalWriter> close)
    {
        using var closing = writer;
        writer = null;
        try
        {
            if (closing is not null)
            {
                close(closing);
                rig.Ledger.EndSync(isDurable: true);
            }

            return true;
        }
        catch (IOException)
        {
            rig.World.Fire(Fault.CloseFailed);
            rig.Ledger.Interrupt(cause: null);
            return false;
        }
    }

    private bool Open()
    {
        Leftovers? leftovers;
        try
        {
            leftovers = Leftovers.Find(store, scenario.Recording);
        }
        catch (IOException)
        {
            return false;
        }

        if (leftovers is { IsEnded: true })
        {
            rig.IsFinished = true;
            return false;
        }

        if (leftovers is null)
        {
            writer = JournalWriter.Start(store, rig.Clock, scenario.Recording, new(scenario.Header) { PlannedSeconds = scenario.PlannedSeconds }, scenario.Limits);
        }
        else
        {
            writer = JournalWriter.Reopen(store, rig.Clock, leftovers, scenario.Limits);
            writer.Bridge(leftovers.InterruptionUntil(rig.Clock.Read()));
        }

        rig.World.Log?.Invoke($"recording from second {writer.OriginSeconds:F2}");
        writer.Level = CodecLevel.Fast;
        end = new(PlanFile.Load(store.Disk) ?? new(1, new(["simulated"], null, null), scenario.Recording, IsFinished: false), writer, leftovers is not null, rig.Clock, store.Disk);
        feeds = [.. scenario.Header.Streams.Select((layout, stream) =>
            new Feed(rig.Amplifier.SerialAt(stream, rig.World.Now), Math.Max(leftovers?.Ends[stream] ?? 0, layout.PositionAt(writer.OriginSeconds))))];
        rig.Ledger.Resume();
        return true;
    }

    private void Deliver(JournalWriter open)
    {
        foreach (var (stream, feed) in feeds.Index())
        {
            var layout = scenario.Header.Streams[stream];
            var (first, count) = (feed.Next, (int)(rig.Amplifier.SerialAt(stream, rig.World.Now) - feed.Next));
            if (count == 0)
            {
                continue;
            }

            var position = feed.FirstPosition + first - feed.FirstSerial;
            var wanted = scenario.PlannedSeconds is { } planned ? (int)Math.Clamp(layout.PositionAt(planned) - position, 0, count) : count;
            var isSound = open.Fault is null;
            rig.Ledger.Deliver(stream, first, position, wanted, isAccepted: isSound && !open.IsDiskFull);
            open.Append(rig.Bug.Wrap(rig.Amplifier.Take(stream, first, count)), rig.Clock.BootSeconds);
            feed.Next += count;
            if (stream == 0 && wanted > 0 && rig.World.Chance(MarkerChance))
            {
                var serial = first + rig.World.Random.Next(wanted);
                rig.Ledger.Mark(serial, isAccepted: isSound);
                open.Append(rig.Bug.Wrap(new Marker(layout.SecondsAt(serial - feed.FirstSerial), 0, Marker.Stimulus, serial.ToString(CultureInfo.InvariantCulture))), rig.Clock.BootSeconds);
            }
        }
    }

    private sealed record Feed(long FirstSerial, long FirstPosition)
    {
        public long Next { get; set; } = FirstSerial;
    }
}
