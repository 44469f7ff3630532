using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Workspaces;

/// <summary>A BrainVision electrode file (.bvef) as rows of a channel table.</summary>
/// <param name="Skipped">Electrodes that have no input, such as the ground.</param>
internal sealed record ElectrodeFile(IReadOnlyList<ChannelSetup> Channels, IReadOnlyList<string> Skipped)
{
    private const int MaxDepth = 8;
    private static readonly string[] WithoutInput = ["GND", "Ground", "REF", "Reference", "Nasion", "LPA", "RPA"];

    public static ElectrodeFile Read(ReadOnlySpan<byte> bytes)
    {
        var electrodes = Parse(SavedText.Decode(bytes)).Elements().Where(element => IsNamed(element, "Electrode")).ToList();
        var isNumbered = electrodes.Exists(electrode => TextOf(electrode, "Number") is not null);
        var (channels, skipped) = (new List<ChannelSetup>(), new List<string>());
        foreach (var electrode in electrodes)
        {
            var name = TextOf(electrode, "Name") ?? throw PlaceOf(electrode).Wrong("has no Name");
            var input = isNumbered ? NumberOf(electrode, "Number", 0, WorkspaceRules.MaxChannels) ?? 0 : WithoutInput.Contains(name, StringComparer.OrdinalIgnoreCase) ? 0 : channels.Count + 1;
            PlaceOf(electrode)["Number"].Require(double.IsInteger(input), "must be a whole number");
            if (input == 0)
            {
                skipped.Add(name);
            }
            else
            {
                channels.Add(new((int)input, name, Position: PositionOf(electrode)));
            }
        }

        default(Place).Require(channels.Count > 0, "has no Electrode with an input");
        WorkspaceRules.CheckChannels(channels, new("Electrodes"));
        return new([.. channels.OrderBy(channel => channel.Input)], skipped);
    }

    private static XElement Parse(string text)
    {
        // Blank lines before the declaration are not XML, but people leave them.
        var xml = text.TrimStart();
        XmlReader Open() => XmlReader.Create(new StringReader(xml), new() { DtdProcessing = DtdProcessing.Ignore, LineNumberOffset = text.AsSpan(..^xml.Length).Count('\n') });
        try
        {
            // Loading a tree takes time by the square of its depth.
            using (var scan = Open())
            {
                while (scan.Read())
                {
                    default(Place).Require(scan.Depth <= MaxDepth, "is nested too deeply for an electrode file");
                }
            }

            using var reader = Open();
            var root = XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
            return IsNamed(root, "Electrodes") ? root : throw new UserException($"This is not a .bvef file: it holds {TextFile.Quote(root.Name.LocalName)}, and not 'Electrodes'.");
        }
        catch (XmlException error)
        {
            throw new UserException($"The file is not XML, as a .bvef file is: {error.Message}", error);
        }
    }

    /// <summary>A radius of 0 stands for an unknown position.</summary>
    private static ScalpPosition? PositionOf(XElement electrode) => (NumberOf(electrode, "Radius", 0, 10_000), NumberOf(electrode, "Theta", -180, 180), NumberOf(electrode, "Phi", -360, 360)) switch
    {
        (0, _, _) or (_, null, null) => null,
        (_, { } theta, { } phi) => new(theta, phi),
        _ => throw PlaceOf(electrode).Wrong("needs both Theta and Phi"),
    };

    /// <summary>No value here reaches the thousands, so a comma is a decimal one.</summary>
    private static double? NumberOf(XElement electrode, string field, double least, double most)
    {
        if (TextOf(electrode, field) is not { } text)
        {
            return null;
        }

        var place = PlaceOf(electrode)[field];
        place.Require(double.TryParse(text.Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number), $"must be a number, not {TextFile.Quote(text)}");
        place.Range(number, least, most);
        return number;
    }

    private static string? TextOf(XElement electrode, string field) => electrode.Elements().Where(element => IsNamed(element, field)).ToList() switch
    {
        [] => null,
        [var only] => only.Value.Trim() is { Length: > 0 } text ? text : null,
        _ => throw PlaceOf(electrode)[field].Wrong("is given twice"),
    };

    private static bool IsNamed(XElement element, string name) => element.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static Place PlaceOf(XElement electrode) => new($"Electrode at line {((IXmlLineInfo)electrode).LineNumber}");
}
