using System.Text.RegularExpressions;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>A column's heading, taken apart: "Fp1 (µV)", "Fp1 [uV]" and "Fp1_uV" are all Fp1 in microvolts.</summary>
internal sealed partial record CsvHeading(string Text, string Name, string Unit)
{
    private string Key => string.Concat(Name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public bool IsTime => Key is "t" or "time" or "times" or "timestamp" or "timestamps" or "elapsed" or "elapsedtime" or "unixtime" or "datetime" or "zeit" or "uhrzeit"
        || SecondsPer(Key) is not null && Key != "s" && Key != "min";

    /// <summary>A row number, such as pandas writes without a heading.</summary>
    public bool IsCounter => Key is "" or "index" or "sample" or "samples" or "sampleindex" or "samplenumber" or "unnamed0";

    public bool IsMarker => Key is "marker" or "markers" or "markertype" or "markerchannel"
        or "event" or "events" or "annotation" or "annotations" or "label" or "comment" or "note" or "notes";

    public decimal? SecondsPerUnit => SecondsPer(Unit.ToLowerInvariant()) ?? SecondsPer(Key);

    public static CsvHeading Parse(string text)
    {
        var bare = text is ['\'', .. var inner, '\''] ? inner : text;
        var match = WithUnit().Match(bare);
        var unit = match.Groups["unit"].Value.Trim();
        return match.Success && (match.Groups["bracket"].Success || IsUnit(unit)) ? new(text, match.Groups["name"].Value.Trim(), unit) : new(text, bare, "");
    }

    public static bool IsUnit(string text) => Units.MicrovoltsPer(text) is not null || SecondsPer(text.ToLowerInvariant()) is not null;

    private static decimal? SecondsPer(string unit) => unit switch
    {
        "min" or "minutes" => 60,
        "s" or "sec" or "secs" or "seconds" => 1,
        "ms" or "msec" or "millis" or "milliseconds" => 1e-3m,
        "us" or "\u00B5s" or "\u03BCs" or "micros" or "microseconds" => 1e-6m,
        "ns" or "nanoseconds" => 1e-9m,
        _ => null,
    };

    [GeneratedRegex(@"^(?<name>.+?)((?<bracket>[(\[（])(?<unit>[^()\[\]]{0,20})[)\]）]|( in |[_/ ])(?<unit>\p{L}{1,12}))$")]
    private static partial Regex WithUnit();
}
