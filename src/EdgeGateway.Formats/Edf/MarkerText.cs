using System.Text.RegularExpressions;
using EdgeGateway.Formats.Export;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Edf;

/// <summary>A marker's type, description and channel in the one text that EDF+ has for them, spelt as MNE-Python spells them.</summary>
internal static partial class MarkerText
{
    public static string Of(Marker marker)
    {
        var text = marker.Description;
        if (marker is { Type: Marker.Comment, Channel: null, Description.Length: > 0 }
            && !text.Any(PercentText.BreaksLine) && !Typed().IsMatch(text) && !PaddingNote.IsNote(text) && !ClockNote.IsNote(text))
        {
            return text;
        }

        // Brackets tell a rare type from a comment that happens to hold a slash.
        var type = marker.Type is Marker.Stimulus or Marker.Response or Marker.Comment ? marker.Type : $"[{PercentText.Escape(marker.Type, "]")}]";
        return $"{type}/{PercentText.Escape(text, "@")}" + (marker.Channel is { } channel ? $"@@{PercentText.Escape(channel)}" : "");
    }

    public static Marker Parse(double onset, double duration, string text) => Typed().Match(text) is { Success: true, Groups: var parts }
        ? new(onset, duration, PercentText.Unescape(parts["type"].Value), PercentText.Unescape(parts["text"].Value))
        {
            Channel = parts["channel"].Success ? PercentText.Unescape(parts["channel"].Value) : null,
        }
        : new(onset, duration, Marker.Comment, text);

    [GeneratedRegex(@"^((?<type>Stimulus|Response|Comment)|\[(?<type>[^\]]*)\])/(?<text>[^@]*)(@@(?<channel>.*))?\z")]
    private static partial Regex Typed();
}
