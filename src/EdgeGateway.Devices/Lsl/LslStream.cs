using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Lsl;

/// <summary>What a stream's XML says about it.</summary>
internal sealed class LslStream
{
    public const int MaxXmlCharacters = 4 << 20;

    private const int MaxTextLength = 256;

    private readonly XElement info;

    /// <exception cref="InvalidDataException">It is no XML, or too much of it.</exception>
    public LslStream(string xml)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(xml), new() { CheckCharacters = false, MaxCharactersInDocument = MaxXmlCharacters });
            info = XElement.Load(reader);
        }
        catch (XmlException failure)
        {
            throw new InvalidDataException($"An LSL stream's description is not XML of at most {MaxXmlCharacters} characters.", failure);
        }
    }

    public string Name => Text(info, "name");

    public string Type => Text(info, "type");

    public string SourceId => Text(info, "source_id");

    public string Host => Text(info, "hostname");

    /// <summary>The same for a stream whose program was started again.</summary>
    public (string Name, string Origin) Identity => (Name, SourceId.Length > 0 ? SourceId : Host);

    public double CreatedAt => Number(info, "created_at") ?? 0;

    public int ChannelCount => int.CreateSaturating(Number(info, "channel_count") ?? 0);

    /// <summary>0 for a stream of events.</summary>
    public double RateHz => Number(info, "nominal_srate") ?? 0;

    public LslFormat Format => LslFrames.Formats.GetValueOrDefault(Text(info, "channel_format"), LslFormat.String);

    public bool IsSignal => RateHz != 0 && Format != LslFormat.String;

    /// <summary>The streams that a resolver sees, each by its latest start. One that cannot be read hides no other.</summary>
    public static List<(LslStream Stream, LslSighting Sighting)> SeenBy(LslResolver resolver)
    {
        var seen = new List<(LslStream Stream, LslSighting Sighting)>();
        foreach (var sighting in resolver.Streams())
        {
            try
            {
                seen.Add((new(sighting.Xml), sighting));
            }
            catch (InvalidDataException)
            {
                continue;
            }
        }

        return [.. seen.OrderByDescending(entry => entry.Stream.CreatedAt).DistinctBy(entry => (entry.Stream.Identity, entry.Stream.Type))];
    }

    /// <exception cref="InvalidDataException">It is no signal, or beyond the limits of a recording.</exception>
    public StreamLayout Layout()
    {
        if (!IsSignal)
        {
            throw new InvalidDataException($"The LSL stream '{Name}' holds text or has no regular rate. Record a signal, and add this one with markers={Name}.");
        }

        if (ChannelCount is < 1 or > RecordingHeader.MaxChannels)
        {
            throw new InvalidDataException($"The LSL stream '{Name}' has {ChannelCount} channels, and 1 to {RecordingHeader.MaxChannels} can be recorded.");
        }

        var described = info.Elements("desc").Elements("channels").Elements("channel").ToList();
        var channels = Enumerable.Range(0, ChannelCount).Select(index => Describe(described.ElementAtOrDefault(index), index));
        return new RecordingHeader([new(RateHz, Format.SampleType(), [.. channels])]).Validated().Streams[0];
    }

    public override string ToString() => $"'{Name}' (type '{Type}', id '{SourceId}', on {Host})";

    private static string Text(XElement? parent, string name)
    {
        var text = parent?.Element(name)?.Nodes().OfType<XText>().FirstOrDefault()?.Value.Trim() ?? "";
        return string.Concat(text.Take(MaxTextLength).Select(letter => char.IsControl(letter) ? ' ' : letter));
    }

    private static double? Number(XElement? parent, string name) => double.TryParse(Text(parent, name), CultureInfo.InvariantCulture, out var value) ? value : null;

    private Channel Describe(XElement? channel, int index)
    {
        var unit = Text(channel, "unit");
        unit = unit.ToUpperInvariant().TrimEnd('S') switch
        {
            "MICROVOLT" or "UV" => Units.Microvolt,
            "NANOVOLT" => "nV",
            "MILLIVOLT" => "mV",
            "VOLT" => "V",
            _ => unit,
        };
        var scale = Number(channel, "scaling_factor") is { } factor && double.IsNormal(factor) ? factor : 1;
        return new(Text(channel, "label") is { Length: > 0 } label ? label : $"{index + 1}", unit, scale)
        {
            Order = index,
            Range = Format is LslFormat.Int8 or LslFormat.Int16 ? RawRange.Signed(8 * Format.Bytes()) : null,
            Kind = (Text(channel, "type") is { Length: > 0 } type ? type : Type).ToUpperInvariant() switch
            {
                "EEG" => ChannelKind.Eeg,
                "ECG" or "EKG" => ChannelKind.Ecg,
                "EOG" => ChannelKind.Eog,
                "EMG" => ChannelKind.Emg,
                "TRIGGER" or "STIM" or "STATUS" => ChannelKind.Status,
                _ => ChannelKind.Other,
            },
        };
    }
}
