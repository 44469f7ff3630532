using System.Globalization;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Bids;

/// <summary>A recording's names in a dataset, and its rows in the dataset's tables. It never takes the names of another person or recording.</summary>
internal sealed class BidsPlace
{
    public const string CodeColumn = "participant_code", IdColumn = "recording_id";

    private const int MaxLabelLength = 32;

    private readonly TsvTable participants;
    private readonly TsvTable scans;

    public BidsPlace(IFileTree tree, Guid id, RecordingHeader header)
    {
        string? Fact(string name) => header.Properties?.GetValueOrDefault(name);
        participants = new(tree, "participants.tsv", "participant_id");
        var subject = SubjectOf(Fact("participant") ?? $"unknown{Tag(id)}");
        string[] levels = Label(Fact("visit")) is { } session ? [subject, $"ses-{session}"] : [subject];
        var (folder, prefix) = (string.Join('/', levels), string.Join('_', levels));
        scans = new(tree, $"{folder}/{prefix}_scans.tsv", "filename");

        Task = Fact("task") is { } task && Label(task) is not null ? task : "unnamed";
        var run = int.TryParse(Fact("run"), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? $"_run-{number}" : "";
        var part = Label(Fact("part")) is { } count ? $"part{count}" : "";
        var stem = new[] { part, part + Tag(id), $"{part}{id:N}" }
            .Select(acquisition => $"eeg/{prefix}_task-{Label(Task)}{(acquisition == "" ? "" : $"_acq-{acquisition}")}{run}")
            .OrderByDescending(name => scans.Get($"{name}_eeg.vhdr", IdColumn) == $"{id}")
            .First(name => scans.Get($"{name}_eeg.vhdr", IdColumn) == $"{id}" || name.Contains($"{id:N}", StringComparison.Ordinal) || !IsTaken(name));
        Stem = $"{folder}/{stem}";
        scans.Set($"{stem}_eeg.vhdr", "acq_time", header.Start is { Quality: not ClockQuality.Unset } start ? start.Local.ToString("yyyy-MM-ddTHH:mm:ss.ffffff", CultureInfo.InvariantCulture) : TsvTable.Missing);
        scans.Set($"{stem}_eeg.vhdr", IdColumn, $"{id}");

        bool IsTaken(string name) => tree.Holds($"{folder}/{name}_eeg.json") || tree.Holds($"{folder}/{name}_eeg.vhdr") || tree.Holds($"{folder}/{name}_events.tsv");
    }

    /// <summary>The path of the recording's files, up to their suffix.</summary>
    public string Stem { get; }

    public string Task { get; }

    public string SidecarOfScans => Path.ChangeExtension(scans.Path, "json");

    /// <summary>The ASCII letters and digits of a text, which are all that BIDS allows and all that every file system takes; null if it has none.</summary>
    public static string? Label(string? text) => string.Concat((text ?? "").Where(char.IsAsciiLetterOrDigit).Take(MaxLabelLength)) is { Length: > 0 } label ? label : null;

    /// <summary>The end of an id, which is random even where its beginning is a time.</summary>
    public static string Tag(Guid id) => $"{id:N}"[^8..];

    public void Save(IFileTree tree)
    {
        participants.Save(tree);
        scans.Save(tree);
    }

    private static bool IsSubject(string key) => key is ['s', 'u', 'b', '-', _, ..] && key[4..].All(char.IsAsciiLetterOrDigit);

    /// <summary>The codes P-01, P01 and p01 may be three people, and a stick ignores letter case.</summary>
    private string SubjectOf(string code)
    {
        var (cell, wanted) = (TsvTable.Cell(code), $"sub-{Label(code) ?? "x"}");
        var subject = participants.Keys.FirstOrDefault(key => IsSubject(key) && (participants.Get(key, CodeColumn) ?? key[4..]) == cell)
            ?? Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? wanted : $"{wanted}x{n}").First(key => !participants.Keys.Contains(key, StringComparer.OrdinalIgnoreCase));
        participants.Set(subject, CodeColumn, cell);
        return subject;
    }
}
