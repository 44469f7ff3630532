using System.Globalization;
using System.Numerics;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Wfdb;

/// <summary>A header file as header(5) describes it. Its comments often describe the patient, and are not read.</summary>
/// <param name="Frames">Null where the header leaves the length to the signal files.</param>
internal sealed record WfdbHeader(double FrameRateHz, long? Frames, DateTime? Start, IReadOnlyList<WfdbSignal> Signals)
{
    private const double DefaultRateHz = 250;
    private const int MaxLineBytes = 4096;

    private static readonly string[] TimeForms = ["H:m:s.FFFFFFF", "m:s.FFFFFFF", "s.FFFFFFF"];
    private static readonly string[] DateForms = ["d/M/yyyy", "d.M.yyyy", "yyyy-M-d"];

    public static WfdbHeader Read(string path, ICollection<string> warnings)
    {
        WfdbHeader? header = null;
        var signals = new List<WfdbSignal>();
        var (declared, number) = (0, 0);
        foreach (var line in TextFile.ReadLines(path, MaxLineBytes).Select(line => line.Trim()))
        {
            number++;
            if (line is "" or ['#', ..])
            {
                continue;
            }

            try
            {
                if (header is null)
                {
                    (header, declared) = ParseRecordLine(line, warnings);
                }
                else if (signals.Count < declared)
                {
                    signals.Add(WfdbSignal.Parse(line, signals.Count));
                }
                else
                {
                    warnings.Add($"The header announces {declared} signals, so line {number} and all after it were not read.");
                    break;
                }
            }
            catch (InvalidDataException problem)
            {
                throw new InvalidDataException($"Line {number} of {Path.GetFileName(path)}: {problem.Message}", problem);
            }
        }

        if (header is null || signals.Count < declared)
        {
            var fault = header is null ? "has no record line" : $"announces {declared} signals but describes {signals.Count}";
            throw new InvalidDataException($"The WFDB header {Path.GetFileName(path)} {fault}.");
        }

        return header with { Signals = signals };
    }

    /// <summary>Exactly <paramref name="count"/> fields: absent ones are null, and the last takes the rest of the line.</summary>
    public static string?[] Fields(string line, int count)
    {
        string?[] fields = line.Split((char[]?)null, count, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Array.Resize(ref fields, count);
        return fields;
    }

    public static T Number<T>(string? field, string meaning, T absent)
        where T : struct, INumber<T>
    {
        if (field is null)
        {
            return absent;
        }

        return T.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && T.IsFinite(value)
            ? value
            : throw new InvalidDataException($"The {meaning} {TextFile.Quote(field)} is not a valid number.");
    }

    private static (WfdbHeader Header, int Signals) ParseRecordLine(string line, ICollection<string> warnings)
    {
        var fields = Fields(line, 7);
        if (fields[1] is null)
        {
            throw new InvalidDataException($"A WFDB header begins with a record name and a number of signals, not with {TextFile.Quote(line)}.");
        }

        var signals = Number(fields[1], "number of signals", 0);
        if (fields[0]!.Contains('/'))
        {
            throw new InvalidDataException("Multi-segment records are not supported. Open the header of each segment instead.");
        }

        var rate = Number(fields[2]?.Split('/')[0], "sampling rate", DefaultRateHz);
        var frames = Number(fields[3], "number of samples", 0L);
        if (signals is < 0 or > RecordingHeader.MaxChannels || frames < 0 || rate is < RecordingHeader.MinRateHz or > RecordingHeader.MaxRateHz)
        {
            throw new InvalidDataException($"A record cannot have {signals} signals of {frames} samples at {rate} Hz.");
        }

        return (new(rate, frames == 0 ? null : frames, ParseStart(fields[4], fields[5], warnings), []), signals);
    }

    private static DateTime? ParseStart(string? time, string? date, ICollection<string> warnings)
    {
        // Writers put 0/0/0 for a date that they do not know.
        if (time is null || date is null || !date.AsSpan().ContainsAnyExcept("0/"))
        {
            return null;
        }

        if (TimeOnly.TryParseExact(time, TimeForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var clock)
            && DateOnly.TryParseExact(date, DateForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
        {
            return day.ToDateTime(clock);
        }

        warnings.Add($"The start {TextFile.Quote($"{time} {date}")} is not of the form HH:MM:SS DD/MM/YYYY, and was left out.");
        return null;
    }
}
