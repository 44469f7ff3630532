using EdgeGateway.Devices.Live;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices;

internal sealed record SourceKind(string Name, string Summary, Func<SourceSpec, SourceOptions, ISignalSource> Open) : SpecKind(Name, Summary)
{
    /// <summary>Nothing insulates the patient from this board, which must therefore run on a battery.</summary>
    public bool IsBatteryOnly { get; init; }

    public static SourceKind OfDevice(string name, string summary, Func<SourceSpec, SourceOptions, IDevice> open) =>
        new(name, summary, (spec, options) => DeviceSource.Open(open(spec, options), options with { Name = options.Name ?? name }));
}
