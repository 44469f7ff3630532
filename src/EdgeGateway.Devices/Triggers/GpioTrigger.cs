using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Triggers;

/// <summary>Lines whose edges the kernel stamps in its interrupt handler, so that our own lateness does not count.</summary>
internal sealed class GpioTrigger(string name, IGpio chip, int[] lines, GpioPull pull, TriggerRules rules, TimeProvider time) : IWiredTrigger
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100), SettlingPatience = TimeSpan.FromMilliseconds(1);

    public string Name => name;

    public static GpioTrigger From(SourceSpec spec, IGpio chip, TimeProvider time)
    {
        var (lines, rules) = (GpioLines.Of(spec, TriggerRules.Bits), TriggerRules.From(spec));
        var used = (1 << lines.Length) - 1;
        var pull = spec.Choice("pull", "idle", "up", "down", "none") switch
        {
            "up" => GpioPull.Up,
            "down" => GpioPull.Down,
            "idle" when (rules.ActiveLow & used) == used => GpioPull.Up,
            "idle" when (rules.ActiveLow & used) == 0 => GpioPull.Down,
            _ => GpioPull.AsIs,
        };
        return new($"gpio:{spec.Target}", chip, lines, pull, rules with { ActiveLow = rules.ActiveLow & used }, time);
    }

    public void Listen(Action opened, Action<TimedMarker> found, CancellationToken cancellation)
    {
        using var input = chip.OpenInput(lines, GpioEdges.Both, pull);
        var (decoder, edges, next) = (new TriggerDecoder(rules), new GpioEdge[64], 1u);
        decoder.Assume((int)input.ReadLevels(), found);
        opened();
        try
        {
            while (!cancellation.IsCancellationRequested)
            {
                var askedAt = time.Seconds();
                var count = input.ReadEdges(edges, decoder.IsSettling ? SettlingPatience : Patience);
                if (count == 0)
                {
                    decoder.AdvanceTo(askedAt, found);
                }

                foreach (var edge in edges.AsSpan(0, count))
                {
                    if (edge.Number != next)
                    {
                        decoder.Assume(rules.ActiveLow, found);
                        found(new(edge.At, Marker.Device, $"{edge.Number - next} edges of {name} were lost"));
                    }

                    Take(edge, decoder, found);
                    next = edge.Number + 1;
                }
            }
        }
        finally
        {
            decoder.AdvanceTo(double.PositiveInfinity, found);
        }
    }

    private static void Take(GpioEdge edge, TriggerDecoder decoder, Action<TimedMarker> found)
    {
        var bit = 1 << edge.Bit;
        var levels = edge.IsRising ? decoder.Levels | bit : decoder.Levels & ~bit;

        // The edge proves what the level was before it, whatever we believed.
        if (levels == decoder.Levels && !decoder.IsSettling)
        {
            decoder.Assume(levels ^ bit, found);
        }

        decoder.Change(levels, edge.At, found);
    }
}
