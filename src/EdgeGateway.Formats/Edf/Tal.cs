using System.Text;
using EdgeGateway.Formats.Export;

namespace EdgeGateway.Formats.Edf;

/// <summary>
/// A time-stamped annotation list (EDF+ 2.2.2): <c>+onset [0x15 duration] 0x14 (text 0x14)* 0x00</c>.
/// Times are decimals, so adding and removing the start's fraction of a second changes no digit.
/// </summary>
internal sealed record Tal(decimal Onset, decimal Duration, IReadOnlyList<string> Texts)
{
    public const long MaxSeconds = 1_000_000_000_000;

    private const string Digits = "0.############################";

    /// <summary>The first list of a record gives the record's own time, with an empty text.</summary>
    public bool KeepsTime => Texts is [] or ["", ..];

    // Casts between double and decimal keep only 15 digits.
    public static decimal Exact(double seconds) => Numbers.Parse<decimal>(Numbers.Text(seconds));

    public static double Seconds(decimal time) => Numbers.Parse<double>(Numbers.Text(time));

    /// <returns>False if something that is no list had to be skipped.</returns>
    public static bool ReadAll(ReadOnlySpan<byte> bytes, List<Tal> lists)
    {
        var clean = true;
        while (bytes.IndexOfAnyExcept((byte)0) is >= 0 and var start)
        {
            bytes = bytes[start..];
            var length = bytes.IndexOf((byte)0) is >= 0 and var end ? end : bytes.Length;
            var parts = EdfHeader.Decode(bytes[..length]).Split('\u0014');
            var times = parts[0].Split('\u0015');
            if (parts.Length > 1 && Time(times[0]) is { } onset && (times is [_, not ""] ? Time(times[1]) : 0) is { } duration and >= 0)
            {
                lists.Add(new(onset, duration, parts[^1].Length == 0 ? parts[1..^1] : parts[1..]));
            }
            else
            {
                clean = false;
            }

            bytes = bytes[length..];
        }

        return clean;
    }

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(
        (Onset < 0 ? "-" : "+") + Numbers.Text(Math.Abs(Onset), Digits) + (Duration > 0 ? "\u0015" + Numbers.Text(Duration, Digits) : "")
        + $"\u0014{string.Join('\u0014', Texts)}\u0014\0");

    private static decimal? Time(string text) => Numbers.TryParse<decimal>(text.Replace(',', '.')) is { } time && Math.Abs(time) <= MaxSeconds ? time : null;
}
