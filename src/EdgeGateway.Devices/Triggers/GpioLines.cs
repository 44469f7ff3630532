using System.Globalization;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Triggers;

internal static class GpioLines
{
    public const string Target = "LINE+LINE...";
    public const int MaxLine = 1023;

    /// <summary>The lines that a specification names, lowest bit first.</summary>
    public static int[] Of(SourceSpec spec, int maxCount)
    {
        int[] lines = [.. spec.Target.Split('+', StringSplitOptions.TrimEntries).Select(text => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var line) ? line : -1)];
        return lines.Length <= maxCount && lines.All(line => line is >= 0 and <= MaxLine) && lines.Distinct().Count() == lines.Length
            ? lines
            : throw new UsageException($"'{spec.Kind.Name}' needs 1 to {maxCount} different GPIO numbers, such as 17+27, not '{spec.Target}'.");
    }
}
