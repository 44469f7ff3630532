using EdgeGateway.Devices;
using EdgeGateway.Devices.Live;

namespace EdgeGateway.Emulators;

/// <summary>The device's side of a protocol. Its samples depend only on its options and their number, so a test can make them again.</summary>
internal interface IEmulator : IDisposable
{
    /// <summary>The source that reaches it from another process; null where its link exists only within this one.</summary>
    string? Source { get; }

    /// <summary>The real driver, wired to this emulator.</summary>
    IDevice OpenDevice(SourceOptions options);

    /// <summary>Plays the device on the calling thread, and returns once it is cancelled.</summary>
    void Run(CancellationToken cancellation);
}

internal sealed record EmulatorKind(string Name, string Summary, Func<SourceSpec, IEmulator> Open) : SpecKind(Name, Summary);
