namespace EdgeGateway.Devices.Triggers;

/// <summary>Turns the levels of a port into markers. Times are seconds on any one clock.</summary>
internal sealed class TriggerDecoder(TriggerRules rules)
{
    private readonly Dictionary<(string Type, int Bits), double> lastMarked = [];

    /// <summary>Active bits: before the change that is settling, now, and at any moment of it.</summary>
    private int settled, current, seen;

    /// <summary>The bits that have been active all along, as open inputs with pull-ups are.</summary>
    private int stuck = TriggerRules.AllBits;
    private double? changedAt;

    public int Levels => current ^ rules.ActiveLow;

    public bool IsSettling => changedAt is not null;

    /// <summary>Takes levels whose onset is unknown, such as the first, and so makes no marker of them.</summary>
    public void Assume(int levels, Action<TimedMarker> found)
    {
        AdvanceTo(double.PositiveInfinity, found);
        settled = current = ActiveIn(levels);
        stuck &= current;
    }

    public void Change(int levels, double at, Action<TimedMarker> found)
    {
        AdvanceTo(at, found);
        if (ActiveIn(levels) != current)
        {
            current = ActiveIn(levels);
            seen |= current;
            changedAt ??= at;
            AdvanceTo(at, found);
        }
    }

    /// <summary>Says that nothing else has changed before this time.</summary>
    public void AdvanceTo(double now, Action<TimedMarker> found)
    {
        if (changedAt is not { } at || now - at < rules.SettleSeconds)
        {
            return;
        }

        // A pulse that was over before the port had settled still counts.
        var risen = seen & ~settled;
        var released = settled & ~current;
        var code = current | risen;
        stuck &= current;
        foreach (var type in rules.Types)
        {
            var isNewCode = rules.MarksEveryChange ? ((risen | released) & type.Mask) != 0 && (code & ~stuck & type.Mask) != 0 : (risen & type.Mask) != 0;
            var bits = type.Mask & (isNewCode ? code : released & rules.BothEdges);
            if (bits != 0 && !IsBounce(type, bits, at))
            {
                found(new(at - rules.DelaySeconds, type.Name, type.Describe(bits)));
            }
        }

        (settled, seen, changedAt) = (current, 0, null);
    }

    private int ActiveIn(int levels) => (levels ^ rules.ActiveLow) & TriggerRules.AllBits;

    private bool IsBounce(BitType type, int bits, double at)
    {
        if (lastMarked.TryGetValue((type.Name, bits), out var last) && Math.Abs(at - last) < rules.DebounceSeconds)
        {
            return true;
        }

        lastMarked[(type.Name, bits)] = at;
        return false;
    }
}
