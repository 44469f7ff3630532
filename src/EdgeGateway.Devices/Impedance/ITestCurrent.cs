using EdgeGateway.Devices.Live;

namespace EdgeGateway.Devices.Impedance;

/// <summary>A driver that can send an alternating current through one electrode. <see cref="ImpedanceSweep"/> does the measuring.</summary>
internal interface ITestCurrent
{
    TestCurrent Current { get; }

    /// <summary>Moves the current to a channel, or switches it off. The recording's scale must stay as it is.</summary>
    void Inject(int? channel, IDeviceFeed feed);
}

/// <param name="Channels">Those that can take it.</param>
/// <param name="Nanoamperes">The peak.</param>
/// <param name="SeriesKiloohms">The board's own resistor, which is subtracted.</param>
internal sealed record TestCurrent(IReadOnlyList<int> Channels, double Nanoamperes, double FrequencyHz, double SeriesKiloohms)
{
    /// <summary>The share of the tone that the device's own filters let through.</summary>
    public double Response { get; init; } = 1;
}
