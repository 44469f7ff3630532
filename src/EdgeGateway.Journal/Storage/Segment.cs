using System.Globalization;
using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Journal.Storage;

/// <summary>One file of a run, holding its entries from <paramref name="First"/> up to <see cref="End"/>.</summary>
internal sealed record Segment(Guid Recording, int Ordinal, RunId Run, long First)
{
    public const string RecordingsFolder = "recordings";

    private const string WholeEnding = ".egr";
    private const string ReleasedEnding = ".released";

    public long End { get; init; } = First;

    /// <summary>The synced length. Whatever lies beyond it is not yet part of the journal.</summary>
    public long Bytes { get; init; }

    /// <summary>The archive has the content, which was dropped here; the entries that shape the recording remain.</summary>
    public bool IsReleased { get; init; }

    public string Path => $"{FolderOf(Recording)}/{Ordinal:D6}-{Run}-{First:D10}{(IsReleased ? ReleasedEnding : WholeEnding)}";

    public static string FolderOf(Guid recording) => $"{RecordingsFolder}/{recording}";

    public static IEnumerable<Guid> RecordingsOn(IDisk disk) =>
        disk.List(RecordingsFolder).Order(StringComparer.Ordinal).Select(name => Guid.TryParseExact(name, "D", out var id) ? id : Guid.Empty).Where(id => id != Guid.Empty);

    /// <summary>In order. Where a release was cut short and both files remain, the whole one counts.</summary>
    public static List<Segment> Find(IDisk disk, Guid recording) =>
    [
        .. disk.List(FolderOf(recording))
            .Order(StringComparer.Ordinal)
            .Select(name => Parse(recording, name))
            .OfType<Segment>()
            .DistinctBy(segment => (segment.Run, segment.First)),
    ];

    private static Segment? Parse(Guid recording, string name) =>
        System.IO.Path.GetExtension(name) is (WholeEnding or ReleasedEnding) and var ending
        && name[..^ending.Length].Split('-') is [var ordinalText, var runText, var firstText]
        && int.TryParse(ordinalText, NumberStyles.None, CultureInfo.InvariantCulture, out var ordinal)
        && RunId.TryParse(runText, out var run)
        && uint.TryParse(firstText, NumberStyles.None, CultureInfo.InvariantCulture, out var first)
            ? new(recording, ordinal, run, first) { IsReleased = ending == ReleasedEnding }
            : null;
}
