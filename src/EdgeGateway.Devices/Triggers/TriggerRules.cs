using System.Globalization;

namespace EdgeGateway.Devices.Triggers;

/// <summary>The bits that make up the codes of one type of marker. They weigh 1, 2, 4... from the lowest.</summary>
internal sealed record BitType(string Name, int Mask)
{
    public string Describe(int bits)
    {
        var (code, weight) = (0, 1);
        for (var rest = Mask; rest != 0; rest &= rest - 1, weight *= 2)
        {
            code += (bits & rest & -rest) != 0 ? weight : 0;
        }

        return $"{Name[0]}{code,3}";
    }
}

/// <summary>How the levels of a port of up to 16 bits become markers.</summary>
internal sealed record TriggerRules(IReadOnlyList<BitType> Types)
{
    public const int Bits = 16;
    public const int AllBits = (1 << Bits) - 1;

    private const int MaxTypeLength = 32;

    /// <summary>The bits that are active when low. These are also the levels of a port at rest.</summary>
    public int ActiveLow { get; init; }

    /// <summary>The bits that also make a marker when they are released.</summary>
    public int BothEdges { get; init; }

    /// <summary>A marker is dropped if the same one came within this time before.</summary>
    public double DebounceSeconds { get; init; }

    /// <summary>Changes within this time of the first belong to one code.</summary>
    public double SettleSeconds { get; init; }

    public double DelaySeconds { get; init; }

    /// <summary>As an amplifier's port is read: any change makes a marker, unless it leads to the idle code.</summary>
    public bool MarksEveryChange { get; init; }

    public static (string Key, string Default)[] Options(string types, string settle) =>
        [("types", types), ("active", "high"), ("both", "none"), ("debounce", "0"), ("settle", settle), ("delay", "0")];

    public static TriggerRules From(SourceSpec spec) => Timed(spec, TypesOf(spec)) with
    {
        ActiveLow = ActiveLowOf(spec),
        BothEdges = spec.Values["both"] == "none" ? 0 : spec.List("both").Aggregate(0, (mask, range) => mask | (MaskOf(range) ?? throw spec.BadValue("both", "none, or bits such as 0+4-7"))),
        SettleSeconds = spec.Number("settle", 0, 100) / 1000,
    };

    /// <summary>Takes only the options that every trigger has.</summary>
    public static TriggerRules Timed(SourceSpec spec, IReadOnlyList<BitType> types) =>
        new(types) { DebounceSeconds = spec.Number("debounce", 0, 10_000) / 1000, DelaySeconds = spec.Number("delay", -10_000, 10_000) / 1000 };

    public static bool IsTypeName(string name) => name.Length is > 0 and <= MaxTypeLength && name.All(char.IsAsciiLetterOrDigit);

    private static BitType[] TypesOf(SourceSpec spec)
    {
        var (masks, taken) = (new OrderedDictionary<string, int>(), 0);
        foreach (var item in spec.List("types").DefaultIfEmpty(""))
        {
            if (item.Split(':') is not [var name, var range] || !IsTypeName(name) || MaskOf(range) is not { } mask || (mask & taken) != 0)
            {
                throw spec.BadValue("types", "like Stimulus:0-3+Response:4-7, with each of the bits 0 to 15 once at most");
            }

            masks[name] = masks.GetValueOrDefault(name) | mask;
            taken |= mask;
        }

        return [.. masks.Select(type => new BitType(type.Key, type.Value))];
    }

    private static int ActiveLowOf(SourceSpec spec) => spec.Choice("active", "high", "low", "high+low", "low+high", "high+high", "low+low") switch
    {
        "low" or "low+low" => AllBits,
        "low+high" => 0x00FF,
        "high+low" => 0xFF00,
        _ => 0,
    };

    private static int? MaskOf(string range)
    {
        var ends = range.Split('-', 2);
        return int.TryParse(ends[0], NumberStyles.None, CultureInfo.InvariantCulture, out var first)
            && int.TryParse(ends[^1], NumberStyles.None, CultureInfo.InvariantCulture, out var last) && first <= last && last < Bits
            ? (2 << last) - (1 << first)
            : null;
    }
}
