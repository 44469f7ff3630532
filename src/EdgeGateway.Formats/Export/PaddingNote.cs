using System.Text.RegularExpressions;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Export;

/// <summary>The annotation over padded samples. Its prefix makes MNE-Python leave the span out of an analysis.</summary>
internal static partial class PaddingNote
{
    public static string Of(Gap gap) =>
        $"BAD_gap: {PercentText.Escape(gap.Cause, @"[\")} (stream {gap.Stream}, {gap.Accuracy}"
        + (gap.MinLength is { } min ? $", min {min}" : "") + (gap.MaxLength is { } max ? $", max {max}" : "") + ")";

    /// <summary>For the slots between a stream's true end and the end of the file.</summary>
    public static string OfEnd(int stream) => $"BAD_padding (stream {stream})";

    public static bool IsNote(string text) => GapPattern().IsMatch(text) || EndPattern().IsMatch(text);

    /// <summary>The gap that a note describes, still without its place.</summary>
    public static Gap? ParseGap(string text) => GapPattern().Match(text) is { Success: true, Groups: var parts }
        ? new(Numbers.Parse<int>(parts["stream"].Value), 0, 0, PercentText.Unescape(parts["cause"].Value))
        {
            Accuracy = Enum.Parse<GapAccuracy>(parts["accuracy"].Value),
            MinLength = Numbers.TryParse<long>(parts["min"].Value),
            MaxLength = Numbers.TryParse<long>(parts["max"].Value),
        }
        : null;

    /// <summary>The stream whose end a note marks.</summary>
    public static int? ParseEnd(string text) => Numbers.TryParse<int>(EndPattern().Match(text).Groups["stream"].Value);

    [GeneratedRegex(@"^BAD_gap: (?<cause>.*) \(stream (?<stream>[0-9]{1,4}), (?<accuracy>Exact|Bounded|Unknown)(, min (?<min>[0-9]+))?(, max (?<max>[0-9]+))?\)\z")]
    private static partial Regex GapPattern();

    [GeneratedRegex(@"^BAD_padding \(stream (?<stream>[0-9]{1,4})\)\z")]
    private static partial Regex EndPattern();
}
