using EdgeGateway.Simulation.Checks;
using EdgeGateway.Simulation.Parts;

namespace EdgeGateway.Simulation;

/// <summary>One seed from start to verdict.</summary>
/// <param name="Failure">Null if every check held.</param>
/// <param name="Fired">By <see cref="Fault"/>.</param>
internal sealed record Trial(int Seed, string? Failure, long[] Fired, long Samples)
{
    public static Trial Run(int seed, PlantedBug bug = PlantedBug.None, TextWriter? trace = null)
    {
        var world = new World(seed, trace);
        var isThinLink = world.Chance(0.02);
        using var rig = new Rig(world, Scenario.Draw(world, isThinLink), bug);
        world.Log?.Invoke(rig.Scenario.ToString());
        string? failure = null;
        try
        {
            Play(rig, isThinLink);
        }
        catch (Exception thrown)
        {
            failure = thrown is ViolationException ? thrown.Message : $"The code threw {thrown}";
        }

        return new(seed, failure, world.Fired, rig.Ledger.Samples.Sum(stream => stream.Count));
    }

    private static void Play(Rig rig, bool isThinLink)
    {
        var (world, scenario) = (rig.World, rig.Scenario);
        FaultyDisk? copy = null;
        if (world.Chance(0.1))
        {
            rig.PoweredOff += () => copy ??= rig.Disk.Clone();
        }

        if (isThinLink)
        {
            ThinLink.Run(rig);
        }
        else
        {
            var mischief = new Mischief(rig);
            for (var tick = 0; tick < scenario.Ticks; tick++)
            {
                rig.IsToldToEnd = tick > scenario.Ticks * 0.9;
                mischief.Tick();
                rig.Tick();
            }
        }

        rig.Drain();
        new Audit(rig).Run();
        if (copy is not null)
        {
            ClonedCard.Run(rig, copy);
        }

        foreach (var (fault, applies) in new[] { (Fault.Sealed, scenario.IsSealed), (Fault.MixedRates, scenario.Header.Streams.Count > 1), (Fault.FastAmplifier, scenario.AmplifierSpeed > 1) })
        {
            world.Fired[(int)fault] += applies ? 1 : 0;
        }
    }
}
