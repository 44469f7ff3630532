using EdgeGateway.Devices.Live;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices;

internal sealed record SourceOptions
{
    /// <summary>Sources without a clock of their own deliver as fast as they are read.</summary>
    public bool FullSpeed { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Ends the wait for a device while it is opened.</summary>
    public CancellationToken Opening { get; init; }

    /// <summary>Nobody is there to start it again, so a device that stops is waited for.</summary>
    public bool IsUnattended { get; init; }

    /// <summary>Asked now and then while a device that calls us has not yet done so; false gives up.</summary>
    public Func<bool> KeepsWaiting { get; init; } = () => true;

    /// <summary>What the device is called in the recording and in messages.</summary>
    public string? Name { get; init; }

    /// <summary>What the device delivered before a restart. With it, the device need not be there at the start.</summary>
    public StreamLayout? Expected { get; init; }

    /// <summary>Shared by the devices that record together.</summary>
    public TimelineOrigin Origin { get; init; } = new();

    /// <summary>Takes a subject and its problem, or null once that is solved. Any thread may call it.</summary>
    public Action<string, string?> Report { get; init; } = (_, _) => { };
}
