using System.Globalization;
using System.Text.RegularExpressions;
using EdgeGateway.Formats.Export;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.BrainVision;

/// <summary>The tables that BrainVision Recorder puts under [Comment].</summary>
internal static partial class ImpedanceTable
{
    private const string OutOfRange = "Out of Range!";
    private const string NotMeasured = "???";

    public static IEnumerable<string> Lines(ImpedanceCheck check, DateTime? start) =>
    [
        "",
        $"Impedance [kOhm] at {Numbers.Text(TimeOnly.FromDateTime(start ?? default).Add(TimeSpan.FromSeconds(check.OnsetSeconds % TimeSpan.SecondsPerDay)), "HH:mm:ss")} :",
        .. check.Electrodes.Select(electrode => $"{IniFile.Field(electrode.Name) + ":",-11} {(electrode.Kiloohms is { } value ? Numbers.Text(value) : OutOfRange)}"),
    ];

    /// <summary>A table has only a time of day, so it is placed within twelve hours of the start.</summary>
    public static IEnumerable<ImpedanceCheck> Read(List<string> comment, DateTime? start)
    {
        for (var line = 0; line < comment.Count; line++)
        {
            if (Title().Match(comment[line]) is not { Success: true, Groups: var title })
            {
                continue;
            }

            var electrodes = new List<ElectrodeImpedance>();
            for (; line + 1 < comment.Count && Row().Match(comment[line + 1]) is { Success: true, Groups: var row }; line++)
            {
                if (row["value"].Value != NotMeasured)
                {
                    var value = Numbers.TryParse<double>(row["value"].Value.Replace(',', '.'));
                    electrodes.Add(new(row["name"].Value.Replace(@"\1", ","), title["kilo"].Success ? value : value / 1000));
                }
            }

            var seconds = start is { } first && TimeOnly.TryParse(title["time"].Value, CultureInfo.InvariantCulture, out var time)
                ? Math.IEEERemainder((time.ToTimeSpan() - first.TimeOfDay).TotalSeconds, TimeSpan.SecondsPerDay)
                : 0;
            yield return new(seconds, electrodes);
        }
    }

    [GeneratedRegex(@"^Impedances? \[(?<kilo>k)?Ohm\] at (?<time>[0-9:]+) ?:$", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    [GeneratedRegex(@"^(?<name>.*):(?>\s*)(?<value>[^:]+)$")]
    private static partial Regex Row();
}
