using System.Net;

namespace EdgeGateway.Gateway.Access;

/// <summary>The technician's label, 90 mm wide: a code that joins the hotspot, and one that opens the console and pairs.</summary>
internal sealed record Label(string Gateway, ConsolePlace Place, LabelSecrets Secrets)
{
    private const int Width = 90, HeadHeight = 11, RowHeight = 34;

    public string Svg()
    {
        (string Code, string Title, string Line, string Secret)[] steps =
        [
            .. Place.Hotspot is { } name ? [($"WIFI:T:WPA;S:{name};P:{Secrets.HotspotPassword};;", "Join its Wi-Fi", name, Secrets.HotspotPassword)] : Array.Empty<(string, string, string, string)>(),
            (Pin.Link(Place.Url, Secrets.Pin), "Open the console", Place.Url, $"PIN {Pin.Spaced(Secrets.Pin)}"),
        ];
        var height = HeadHeight + (steps.Length * RowHeight) + 6;
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Width}mm" height="{height}mm" viewBox="0 0 {Width} {height}" font-family="sans-serif">
            <rect x="0.2" y="0.2" width="{Width - 0.4}" height="{height - 0.4}" rx="3" fill="white" stroke="black" stroke-width="0.2"/>
            {Text(5, 8, Gateway, size: 4.5, room: 80, isBold: true)}
            {string.Join('\n', steps.Select((step, row) => Step(HeadHeight + (row * RowHeight), step.Code, step.Title, step.Line, step.Secret)))}
            {Text(5, height - 3.5, "For technicians. Whoever has this label controls the recorder.", size: 2.3, room: 80)}
            </svg>

            """;
    }

    public string Html() => $"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <title>{WebUtility.HtmlEncode(Gateway)}</title>
        {Svg()}</html>

        """;

    private static string Step(int top, string content, string title, string line, string secret)
    {
        var code = QrCode.Of(content);
        return $"""
            <path transform="translate(2 {top}) scale({(double)RowHeight / code.Size:F4})" shape-rendering="crispEdges" d="{code.Path}"/>
            {Text(38, top + 10, title, size: 3.6, room: 49, isBold: true)}
            {Text(38, top + 16, line, size: 3, room: 49)}
            {Text(38, top + 25, secret, size: 4.8, room: 49, isBold: true)}
            """;
    }

    /// <summary>A long text shrinks to its room, at about 0.7 em for each letter.</summary>
    private static string Text(double x, double y, string text, double size, double room, bool isBold = false) =>
        $"""<text x="{x}" y="{y}" font-size="{Math.Min(size, room / (0.7 * text.Length)):F2}" font-weight="{(isBold ? "bold" : "normal")}">{WebUtility.HtmlEncode(text)}</text>""";
}
