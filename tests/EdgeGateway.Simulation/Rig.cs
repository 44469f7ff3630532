using EdgeGateway.Archive.Ingest;
using EdgeGateway.Signals;
using EdgeGateway.Simulation.Checks;
using EdgeGateway.Simulation.Parts;

namespace EdgeGateway.Simulation;

/// <summary>A board, a broker and an archive, with the switches that start and stop them.</summary>
internal sealed class Rig : IDisposable
{
    private const int MostDrainTicks = 500;

    private Daemon? daemon;
    private Fault comingHalt;

    public Rig(World world, Scenario scenario, PlantedBug bug)
    {
        (World, Scenario, Bug) = (world, scenario, bug);
        Keys = scenario.IsSealed ? new() : null;
        (Disk, Archive, Amplifier, Clock) = (new(world), new(world), new(scenario), new(world, scenario.Time, bootSeconds: 20));
        Broker = new(world, new(bug.Wrap(Archive), (IIngestTrust?)Keys ?? new TrialTrust(), world));
        Ledger = new(world, scenario, Disk, Archive);
    }

    public World World { get; }

    public Scenario Scenario { get; }

    public PlantedBug Bug { get; }

    public Keys? Keys { get; }

    public FaultyDisk Disk { get; private set; }

    public BoardClock Clock { get; private set; }

    public Amplifier Amplifier { get; }

    public FaultyBroker Broker { get; }

    public MemoryArchive Archive { get; }

    public Ledger Ledger { get; }

    public bool IsToldToEnd { get; set; }

    public bool IsFinished { get; set; }

    /// <summary>Raised while the board has no power.</summary>
    public event Action? PoweredOff;

    public void Tick()
    {
        World.Now += Scenario.TickSeconds;
        UnlessHalted(() => (daemon ??= new(this)).Tick());
    }

    /// <summary>Cuts the power or kills the process: now, or inside one of the next disk calls.</summary>
    public void Halt(Fault how, int afterCalls)
    {
        (comingHalt, Disk.CallsUntilHalt) = (how, afterCalls);
        if (afterCalls == 0)
        {
            Die();
        }
    }

    public void Restart() => UnlessHalted(() =>
    {
        World.Fire(Fault.Restart);
        Ledger.Excuse(GapCause.Restart);
        daemon?.Recorder.Suspend();
        Ledger.Interrupt(Disk.FailsUntil > World.Now || Disk.FullUntil > World.Now || daemon?.Recorder is null ? GapCause.Crash : GapCause.Restart);
        Stop(World.Between(0, 3));
    });

    /// <summary>Ends every fault and the recording, and goes on until the gateway holds all for delivered.</summary>
    public void Drain()
    {
        World.Log?.Invoke("the faults stop");
        Disk.Mend();
        (Broker.MishapChance, Broker.DownUntil, Broker.StalledUntil, Archive.CrashChance, Archive.FullUntil, IsToldToEnd) = (0, 0, 0, 0, 0, true);
        for (var ticks = 0; !(IsFinished && Broker.IsIdle && daemon?.Uplink is { IsDrained: true } uplink && uplink.Epoch == Archive.Epoch); ticks++)
        {
            if (ticks == MostDrainTicks)
            {
                throw new ViolationException(IsFinished ? $"The backlog does not drain: {daemon?.Undelivered()}" : "The recording neither goes on nor ends.");
            }

            World.Now += IsFinished ? 10 : 0;
            Tick();
        }
    }

    /// <summary>Boots another board from a copy of the card.</summary>
    public void BootFrom(FaultyDisk card) => (Disk, Clock, daemon, IsFinished, IsToldToEnd) = (card, new(World, Scenario.Time, bootSeconds: 20), null, false, false);

    public void Dispose() => Keys?.Dispose();

    private void UnlessHalted(Action work)
    {
        try
        {
            work();
        }
        catch (HaltException)
        {
            World.Fire(daemon is null ? Fault.HaltInRecovery : Fault.HaltInDiskCall);
            Die();
        }
    }

    private void Die()
    {
        World.Fire(comingHalt);
        Disk.CallsUntilHalt = null;
        if (comingHalt == Fault.Kill)
        {
            Ledger.Interrupt(GapCause.Crash);
            Stop(World.Between(0, 3));
        }
        else
        {
            Ledger.Interrupt(GapCause.PowerCut);
            Disk.LosePower();
            PoweredOff?.Invoke();
            var bootSeconds = World.Between(1, 8);
            Stop(bootSeconds + World.Between(0, World.OneOf(2, 2, 20, 3600, 7 * World.Day)));
            Clock = new(World, Scenario.Time, bootSeconds);
        }

        if (!IsToldToEnd && World.Chance(0.3))
        {
            Halt(World.OneOf(Fault.PowerCut, Fault.Kill), afterCalls: World.Random.Next(1, 25));
        }
    }

    private void Stop(double seconds)
    {
        daemon = null;
        Clock.ForgetHeard();
        World.Now += seconds;
    }
}
