using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Triggers;

/// <summary>Decodes one channel, sample by sample. What is already active at the start or after a gap has no known onset, and makes no marker.</summary>
internal abstract class ChannelTrigger(string kind, ChannelAddress address, TriggerRules rules) : IChannelTrigger
{
    private readonly TriggerDecoder decoder = new(rules);
    private readonly List<TimedMarker> decoded = [];
    private Action<TimedMarker>? collect;
    private long next = -1;

    public string Name => $"{kind}:{address.Channel.Name}";

    public ChannelAddress Address => address;

    /// <summary>In a rig of several devices, a name that only one of them has needs no prefix.</summary>
    public static ChannelAddress Find(string name, RecordingHeader header)
    {
        var all = header.ChannelsInOrder();
        var exact = all.Where(address => address.Channel.Name == name).ToList();
        var matches = exact.Count > 0 ? exact : [.. all.Where(address => IsCalled(name, address, header))];
        return matches switch
        {
            [var only] => only,
            [] when all.Count == 0 => throw new UsageException($"There is no channel '{name}' for the trigger, as there is no source."),
            [] => throw new UsageException($"There is no channel '{name}' for the trigger. There are {string.Join(", ", all.Take(40).Select(address => address.Channel.Name))}{(all.Count > 40 ? " and more" : "")}."),
            _ => throw new UsageException($"The trigger's channel '{name}' could be {string.Join(" or ", matches.Select(address => $"'{address.Channel.Name}'"))}."),
        };
    }

    public static bool IsCalled(string name, ChannelAddress address, RecordingHeader header) =>
        address.Channel.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        || address.Channel.Name.Equals($"{header.Streams[address.Stream].Device} {name}", StringComparison.OrdinalIgnoreCase);

    public void Watch(SampleBlock block, Action<Marker> found)
    {
        if (block.Stream != address.Stream)
        {
            return;
        }

        collect ??= decoded.Add;
        for (var i = 0; i < block.Count; i++)
        {
            var (raw, position) = (block.Raw(address.Index, i), block.Position + i);
            if (double.IsNaN(raw) || raw == address.Channel.InvalidRaw)
            {
                continue;
            }

            if (position == next)
            {
                decoder.Change(LevelsOf(raw), block.Layout.SecondsAt(position), collect);
            }
            else
            {
                decoder.Assume(LevelsOf(raw), collect);
            }

            next = position + 1;
        }

        foreach (var marker in decoded)
        {
            found(new(Math.Max(0, marker.At), 0, marker.Type, marker.Description));
        }

        decoded.Clear();
    }

    protected abstract int LevelsOf(double raw);
}

/// <summary>The amplifier's own trigger port: the low 16 bits of a status channel.</summary>
internal sealed class PortTrigger(SourceSpec spec, ChannelAddress address) : ChannelTrigger("port", address, TriggerRules.From(spec) with { MarksEveryChange = true })
{
    protected override int LevelsOf(double raw) => (int)((long)raw & TriggerRules.AllBits);
}

/// <summary>A level on any channel, such as a photodiode's, in the channel's unit.</summary>
internal sealed class ThresholdTrigger(SourceSpec spec, ChannelAddress address) : ChannelTrigger("threshold", address, RulesOf(spec))
{
    private const double Largest = 1e12;

    private readonly double level = spec.Number("level", -Largest, Largest);
    private readonly double hysteresis = spec.Number("hysteresis", 0, Largest);
    private readonly int direction = spec.Choice("active", "high", "low") == "high" ? 1 : -1;
    private readonly int code = spec.WholeNumber("code", 1, TriggerRules.AllBits);
    private bool isActive;

    protected override int LevelsOf(double raw)
    {
        var excess = direction * (Address.Channel.ToPhysical(raw) - level);
        isActive = excess >= (isActive ? -hysteresis : 0);
        return isActive ? code : 0;
    }

    private static TriggerRules RulesOf(SourceSpec spec) => TriggerRules.IsTypeName(spec.Values["type"])
        ? TriggerRules.Timed(spec, [new(spec.Values["type"], TriggerRules.AllBits)]) with { BothEdges = spec.Flag("both") ? TriggerRules.AllBits : 0 }
        : throw spec.BadValue("type", "one word, such as Response");
}
