namespace EdgeGateway.Devices.Serial;

/// <summary>The option <c>names=Fp1+Fp2</c>. Channels beyond the list are numbered.</summary>
internal static class ChannelNames
{
    public const int MaxLength = 16;

    public static (string Key, string Default) Option => ("names", "numbered");

    /// <param name="taken">The names of the device's other channels.</param>
    public static string[] Read(SourceSpec spec, int count, params string[] taken)
    {
        var given = Given(spec);
        string[] names = [.. Enumerable.Range(0, count).Select(index => given.ElementAtOrDefault(index) ?? $"Ch{index + 1}")];
        return given.Length <= count && given.All(name => name.Length <= MaxLength) && names.Union(taken, StringComparer.OrdinalIgnoreCase).Count() == count + taken.Length
            ? names
            : throw spec.BadValue(Option.Key, $"at most {count} different names of up to {MaxLength} characters, other than {string.Join(", ", taken)}");
    }

    private static string[] Given(SourceSpec spec) => spec.Values[Option.Key] == Option.Default ? [] : spec.List(Option.Key);
}
