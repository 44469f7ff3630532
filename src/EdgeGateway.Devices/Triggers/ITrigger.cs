using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Triggers;

/// <summary>Something that happened apart from any sample. The rig finds its place on the timeline.</summary>
/// <param name="At">The monotonic clock, with any known delay already taken off.</param>
internal sealed record TimedMarker(double At, string Type, string Description, double DurationSeconds = 0);

/// <summary>An input that makes markers: an <see cref="IWiredTrigger"/> or an <see cref="IChannelTrigger"/>.</summary>
internal interface ITrigger
{
    string Name { get; }
}

/// <summary>A trigger with a port of its own.</summary>
internal interface IWiredTrigger : ITrigger
{
    /// <summary>Opens the port and listens, on a thread of its own, until it is cancelled.</summary>
    /// <param name="opened">Called once the port is open.</param>
    /// <exception cref="IOException">The port is absent or lost. The rig says so and calls again.</exception>
    void Listen(Action opened, Action<TimedMarker> found, CancellationToken cancellation);
}

/// <summary>A trigger that is read off the samples.</summary>
internal interface IChannelTrigger : ITrigger
{
    /// <summary>Sees every block of every stream. A jump in position is a gap.</summary>
    void Watch(SampleBlock block, Action<Marker> found);
}
