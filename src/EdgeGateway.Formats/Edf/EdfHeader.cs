using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using EdgeGateway.Formats.Export;

namespace EdgeGateway.Formats.Edf;

/// <summary>The header record (edfplus.info/specs). The patient field is never read, and always written as unknown.</summary>
/// <param name="Records">Negative while the file is still being written.</param>
internal sealed partial record EdfHeader(EdfVariant Variant, DateTime? Start, long Records, decimal RecordSeconds, IReadOnlyList<EdfSignal> Signals)
{
    public const int MaxRecordBytes = 64 << 20;
    public const int MaxRecords = 99_999_999;

    private const int PartBytes = 256;
    private const string Equipment = "EdgeGateway";
    private static readonly int[] FieldWidths = [8, 80, 80, 8, 8, 8, 44, 8, 8, 4];

    public bool IsDiscontinuous { get; init; }

    public bool IsOurExport { get; init; }

    public int Bytes => PartBytes * (Signals.Count + 1);

    public long RecordBytes() => Signals.Sum(signal => (long)signal.SamplesPerRecord) * Variant.SampleBytes;

    /// <summary>One division of two whole numbers, so equal rates give the same double whatever the record's duration.</summary>
    public static double Rate(int samples, decimal seconds) => samples * 1e7 / (double)(seconds * 10_000_000);

    public static int Count(string text, string field) => Numbers.TryParse<int>(text) is { } count and >= 0
        ? count
        : throw new InvalidDataException($"The {field} is '{text}', which is not a count.");

    public static EdfHeader Read(Stream file, Action<string> warn)
    {
        var bytes = ReadPart(file, PartBytes);
        var fields = Split(bytes, FieldWidths, 1)[0];
        var variant = bytes[0] == 0xFF ? EdfVariant.Bdf
            : fields[0] == EdfVariant.Edf.Signature ? EdfVariant.Edf
            : throw new InvalidDataException("This is not an EDF or BDF file: it begins with neither '0' nor 'BIOSEMI'.");
        var count = Count(fields[9], "number of signals");
        if (count == 0)
        {
            throw new InvalidDataException("The header lists no signals.");
        }

        var seconds = Numbers.TryParse<decimal>(fields[8].Replace(',', '.')) is { } stated and >= 0 and < 100_000_000
            ? stated
            : throw new InvalidDataException($"The duration of a data record is '{fields[8]}', which is not a time in seconds.");
        EdfSignal[] signals = [.. Split(ReadPart(file, count * PartBytes), EdfSignal.FieldWidths, count).Select(EdfSignal.FromFields)];
        var recording = fields[2].Split(' ');
        var ours = recording is ["Startdate", _, _, _, Equipment] && signals.All(signal => signal.IsAnnotations || signal.Stream is not null);
        var undated = ours && recording[1] == "X";
        var header = new EdfHeader(variant, undated ? null : ParseStart(recording, fields[3], fields[4]), Numbers.TryParse<long>(fields[7]) ?? -1, seconds, signals)
        {
            IsDiscontinuous = fields[6].ToUpperInvariant() is [_, 'D', 'F', '+', 'D', ..],
            IsOurExport = ours,
        };
        if (header.RecordBytes() is 0 or > MaxRecordBytes)
        {
            throw new InvalidDataException($"A data record would take {header.RecordBytes()} bytes; it must take 1 to {MaxRecordBytes}.");
        }

        if (header.Start is null && !undated)
        {
            warn($"The start '{fields[3]} {fields[4]}' is not a date and time, so the recording has none.");
        }

        if (Numbers.TryParse<int>(fields[5]) != header.Bytes)
        {
            warn($"The header gives its size as '{fields[5]}', but {count} signals take {header.Bytes} bytes.");
        }

        return header;
    }

    /// <summary>Every text must be printable ASCII and fit its field.</summary>
    public void Write(Stream file)
    {
        var start = Start ?? new DateTime(1985, 1, 1);
        var date = Start is null ? "X" : Numbers.Text(start, "dd-MMM-yyyy").ToUpperInvariant();
        string[] fields =
        [
            Variant.Signature, "X X X X", $"Startdate {date} X X {Equipment}",
            Numbers.Text(start, start.Year > 2084 ? "dd.MM.'yy'" : "dd.MM.yy"), Numbers.Text(start, "HH.mm.ss"),
            Numbers.Text(Bytes), $"{Variant.Name}+C", Numbers.Text(Records), Numbers.Text(RecordSeconds, "0.######"), Numbers.Text(Signals.Count),
        ];
        file.Write(Join([fields], FieldWidths));
        file.Write(Join([.. Signals.Select(signal => signal.Fields())], EdfSignal.FieldWidths));
    }

    /// <summary>The standard allows only ASCII in headers and UTF-8 in annotations; real files hold Latin-1 in both, and Shift JIS's µ.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? Encoding.UTF8.GetString(text) : Encoding.Latin1.GetString(text).Replace("\u0083\u00CA", "µ");

    private static byte[] Join(string[][] rows, IReadOnlyList<int> widths) =>
        Encoding.Latin1.GetBytes(string.Concat(widths.SelectMany((width, field) => rows.Select(row => row[field].PadRight(width)))));

    private static string[][] Split(byte[] bytes, IReadOnlyList<int> widths, int count)
    {
        var rows = Enumerable.Range(0, count).Select(_ => new string[widths.Count]).ToArray();
        for (int field = 0, at = 0; field < widths.Count; field++)
        {
            foreach (var row in rows)
            {
                row[field] = string.Concat(Decode(bytes.AsSpan(at, widths[field])).Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();
                at += widths[field];
            }
        }

        return rows;
    }

    private static byte[] ReadPart(Stream file, int size)
    {
        var bytes = new byte[size];
        return file.ReadAtLeast(bytes, size, throwOnEndOfStream: false) == size
            ? bytes
            : throw new InvalidDataException($"The file ends after {file.Length} bytes, inside what would be its EDF header.");
    }

    private static DateTime? ParseStart(string[] recording, string date, string time)
    {
        var culture = CultureInfo.InvariantCulture;
        if (!TimeOnly.TryParseExact(Separators().Replace(time, "."), "H.m.s", culture, DateTimeStyles.None, out var clock))
        {
            return null;
        }

        // Only EDF+ has the century; two digits mean 1985 to 2084.
        if (recording is ["Startdate", var full, ..] && DateOnly.TryParseExact(full, "d-MMM-yyyy", culture, DateTimeStyles.None, out var day))
        {
            return day.ToDateTime(clock);
        }

        return Separators().Split(date) is [var d, var m, var y] && Numbers.TryParse<int>(y) is { } year
            && DateOnly.TryParseExact($"{d}.{m}.{year + (year < 85 ? 2000 : year < 100 ? 1900 : 0)}", "d.M.yyyy", culture, DateTimeStyles.None, out day)
            ? day.ToDateTime(clock)
            : null;
    }

    [GeneratedRegex("[^0-9]+")]
    private static partial Regex Separators();
}
