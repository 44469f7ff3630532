using System.Text.RegularExpressions;
using EdgeGateway.Formats.Export;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Edf;

/// <summary>One signal's header fields, in file order. Scaling fields stay text, since annotation signals may hold anything there.</summary>
internal sealed partial record EdfSignal(
    string Label, string Transducer, string Unit, string PhysicalMin, string PhysicalMax,
    string DigitalMin, string DigitalMax, string Prefilter, int SamplesPerRecord, string Reserved)
{
    public static IReadOnlyList<int> FieldWidths { get; } = [16, 80, 8, 8, 8, 8, 8, 80, 8, 32];

    public bool IsAnnotations => EdfVariant.IsAnnotationLabel(Label);

    /// <summary>The stream that the signal came from, in our own exports.</summary>
    public int? Stream => Numbers.TryParse<int>(ReservedPattern().Match(Reserved).Groups["stream"].Value);

    /// <summary>What our exports keep in the reserved field.</summary>
    public static string ReservedFor(ChannelAddress address, int? invalid) =>
        $"s{address.Stream} {address.Channel.Kind}" + (invalid is null ? "" : $" nan={invalid}");

    public static EdfSignal FromFields(string[] fields) => new(
        fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], fields[6], fields[7],
        EdfHeader.Count(fields[8], $"number of samples of signal '{fields[0]}'"), fields[9]);

    public string[] Fields() => [Label, Transducer, Unit, PhysicalMin, PhysicalMax, DigitalMin, DigitalMax, Prefilter, Numbers.Text(SamplesPerRecord), Reserved];

    public Channel ToChannel(EdfVariant variant, int order, Action<string> warn)
    {
        var ours = ReservedPattern().Match(Reserved).Groups;
        var channel = new Channel(Label, Units.MicrovoltsPer(Unit) == 1 ? Units.Microvolt : Unit, 1)
        {
            Kind = Enum.TryParse<ChannelKind>(ours["kind"].Value, out var kind) ? kind : KindByLabel(variant),
            InvalidRaw = Numbers.TryParse<int>(ours["invalid"].Value),
            Order = order,
            Transducer = Transducer.Length > 0 ? Transducer : null,
            Prefilter = Prefilter.Length > 0 ? Prefilter : null,
        };
        if (channel.Kind == ChannelKind.Status && Stream is null)
        {
            // Some writers copy the EEG's scale to the trigger word.
            return channel with { Range = variant.Range };
        }

        var (low, high) = (Number(PhysicalMin, "physical minimum"), Number(PhysicalMax, "physical maximum"));
        var (min, max) = (Number(DigitalMin, "digital minimum"), Number(DigitalMax, "digital maximum"));
        if (low == high || min == max)
        {
            warn($"Signal '{Label}' has equal minimum and maximum, so its values are unscaled.");
            return channel with { Unit = "" };
        }

        var scale = (high - low) / (max - min);
        var fits = min < max && min >= variant.Range.Min && max <= variant.Range.Max;
        return channel with { Scale = scale, Offset = ((low * max) - (high * min)) / (max - min), Range = fits ? new((int)min, (int)max) : null };
    }

    [GeneratedRegex("^s(?<stream>[0-9]{1,4}) (?<kind>[A-Za-z]+)( nan=(?<invalid>-?[0-9]+))?$")]
    private static partial Regex ReservedPattern();

    private double Number(string text, string field) => Numbers.TryParse<double>(text.Replace(',', '.'))
        ?? throw new InvalidDataException($"The {field} of signal '{Label}' is '{text}', which is not a number.");

    private ChannelKind KindByLabel(EdfVariant variant) => Label.ToUpperInvariant() switch
    {
        "STATUS" when variant == EdfVariant.Bdf => ChannelKind.Status,
        ['E', 'E', 'G', ..] => ChannelKind.Eeg,
        ['E', 'C' or 'K', 'G', ..] => ChannelKind.Ecg,
        ['E', 'O', 'G', ..] => ChannelKind.Eog,
        ['E', 'M', 'G', ..] => ChannelKind.Emg,
        _ => ChannelKind.Other,
    };
}
