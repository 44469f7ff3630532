using EdgeGateway.Devices.Ads1299;
using EdgeGateway.Devices.BioSemi;
using EdgeGateway.Devices.Cyton;
using EdgeGateway.Devices.Lsl;
using EdgeGateway.Devices.Micromed;
using EdgeGateway.Devices.ModularEeg;
using EdgeGateway.Devices.Rda;
using EdgeGateway.Devices.Replay;
using EdgeGateway.Devices.Synthetic;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices;

/// <summary>Every kind of source, by the name that a specification gives it.</summary>
internal static class Sources
{
    public static IReadOnlyList<SourceKind> Kinds { get; } =
    [
        SyntheticSource.Kind,
        ReplaySource.Kind,
        .. CytonDevice.Kinds,
        .. Ads1299Device.Kinds,
        .. BioSemiDevice.Kinds,
        .. RdaDevice.Kinds,
        .. MicromedDevice.Kinds,
        .. P2Device.Kinds,
        .. LslDevice.Kinds,
    ];

    public static ISignalSource Open(string spec, SourceOptions options)
    {
        var (kind, parsed) = SourceSpec.Parse(spec, Kinds);
        return kind.Open(parsed, options);
    }
}
