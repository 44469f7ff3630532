using System.Text.RegularExpressions;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;
using static EdgeGateway.Formats.Wfdb.WfdbHeader;

namespace EdgeGateway.Formats.Wfdb;

/// <summary>One signal line of header(5).</summary>
/// <param name="Skew">Frames in the file that come before this signal's first sample.</param>
/// <param name="Checksum">The low 16 bits of the sum of the signal's samples; 0 where the header has none.</param>
internal sealed partial record WfdbSignal(
    string FileName, WfdbStorage Storage, int SamplesPerFrame, int Skew, long ByteOffset, int InitialValue, short Checksum, Channel Channel)
{
    private const double DefaultGain = 200;

    public static WfdbSignal Parse(string line, int index)
    {
        var fields = Fields(line, 9);
        var layout = LayoutField().Match(fields[1] ?? "");
        if (!layout.Success)
        {
            throw new InvalidDataException($"A signal line needs a file name and a format, such as '100.dat 212', not {TextFile.Quote(line)}.");
        }

        var calibration = GainField().Match(fields[2] ?? "0");
        if (!calibration.Success)
        {
            throw new InvalidDataException($"The gain {TextFile.Quote(fields[2])} is not of the form 200(1024)/mV.");
        }

        var storage = WfdbStorage.Of(Number(Part(layout, "format"), "format", 0));
        var skew = Number(Part(layout, "skew"), "skew", 0);
        var gain = Number(Part(calibration, "gain"), "gain", 0.0) is var stated && stated != 0 ? stated : DefaultGain;
        var (bits, zero) = (Number(fields[3], "resolution", 0), Number(fields[4], "converter zero", 0));
        var baseline = Number(Part(calibration, "baseline"), "baseline", zero);
        var name = fields[8] ?? $"Signal {index}";
        var channel = new Channel(name, Part(calibration, "unit") ?? "mV", 1 / gain, -(long)baseline / gain)
        {
            Kind = KindOf(name),
            Order = index,
            Range = RangeOf(bits, zero),
            InvalidRaw = storage.IsDifferences && skew == 0 ? null : RawRange.Signed(storage.Bits).Min,
        };
        return new(
            fields[0]!,
            storage,
            Math.Max(1, Number(Part(layout, "perFrame"), "number of samples per frame", 1)),
            skew,
            Number(Part(layout, "offset"), "byte offset", 0L),
            Number(fields[5], "initial value", zero),
            (short)Number(fields[6], "checksum", 0L),
            channel);
    }

    private static string? Part(Match match, string name) => match.Groups[name] is { Length: > 0 } group ? group.Value : null;

    private static RawRange? RangeOf(int bits, int zero)
    {
        if (bits is < 1 or > 32)
        {
            return null;
        }

        var range = RawRange.Signed(bits);
        return new(int.CreateSaturating((long)range.Min + zero), int.CreateSaturating((long)range.Max + zero));
    }

    private static ChannelKind KindOf(string name) => name.Split(' ')[0].ToUpperInvariant() switch
    {
        "EEG" => ChannelKind.Eeg,
        "EOG" => ChannelKind.Eog,
        "EMG" => ChannelKind.Emg,
        var word => EcgLead().IsMatch(word) ? ChannelKind.Ecg : ChannelKind.Other,
    };

    [GeneratedRegex(@"^(?<format>[0-9]+)(x(?<perFrame>[0-9]+)|:(?<skew>[0-9]+)|\+(?<offset>[0-9]+)){0,3}$")]
    private static partial Regex LayoutField();

    [GeneratedRegex(@"^(?<gain>[^(/]+)(\((?<baseline>[^)]*)\))?(/(?<unit>.*))?$")]
    private static partial Regex GainField();

    [GeneratedRegex("^(E[CK]G.*|(ML)?I{1,3}|AV[RLF]|V[1-9XYZ]?|MCL[1-6]?)$")]
    private static partial Regex EcgLead();
}
