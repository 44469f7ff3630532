using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Live;

/// <summary>The way to one piece of hardware. It outlives its connections, and finds the same hardware again after an unplugging.</summary>
internal interface IDevice : IDisposable
{
    /// <summary>The device calls us, so its absence at the start is no error.</summary>
    bool IsAwaited => false;

    /// <summary>Shakes hands, within about ten seconds.</summary>
    /// <exception cref="IOException">It is absent or answers wrongly. The message says what to do.</exception>
    IDriver Connect(CancellationToken cancellation);
}

/// <summary>One connection, used by one thread. <see cref="DeviceSource"/> does the rest: positions, gaps, silence and reconnecting.</summary>
internal interface IDriver : IDisposable
{
    StreamLayout Layout { get; }

    DeviceTraits Traits { get; }

    /// <summary>Waits for up to about 100 ms, and hands over what came. The first call starts the stream, where the device must be told.</summary>
    /// <returns>False once the device has said that it has stopped.</returns>
    /// <exception cref="IOException">The connection is lost. <see cref="InvalidDataException"/> means the same.</exception>
    bool Read(IDeviceFeed feed);
}

/// <param name="Model">Such as "OpenBCI Cyton".</param>
internal sealed record DeviceTraits(string Model)
{
    public const long NeverWraps = long.MaxValue;

    /// <summary>After how many samples the device's counter wraps; null where it has none.</summary>
    public long? CounterPeriod { get; init; }

    /// <summary>How late samples may come on a sound link. It also bounds a gap that only the clock can measure.</summary>
    public double LatenessSeconds { get; init; } = 0.25;

    /// <summary>After this long without a sample or <see cref="IDeviceFeed.KeepAlive"/>, the connection is made anew.</summary>
    public double SilenceSeconds { get; init; } = 5;

    /// <summary>The device measures impedances when its own software says so, and reports them unasked.</summary>
    public bool ReportsImpedance { get; init; }

    /// <summary>Facts for the recording's header, such as the firmware's version.</summary>
    public IReadOnlyDictionary<string, string> Properties { get; init; } = new Dictionary<string, string>();
}

/// <summary>What a driver can say, in the order in which it happened.</summary>
internal interface IDeviceFeed
{
    /// <summary>The next samples. They are copied, and the block's stream and position are ignored.</summary>
    /// <param name="arrivedAt">The monotonic clock when the last of them was read.</param>
    void Add(SampleBlock block, double arrivedAt);

    /// <summary>A counter proves that so many samples are missing here, or that and whole turns of the counter.</summary>
    void Skip(long count, string cause);

    /// <summary>Samples are missing here, and only the clock can tell how many.</summary>
    void Break(string cause);

    /// <summary>The device's own numbers or timestamps bound a loss here. The gap's stream and position are ignored.</summary>
    void Lose(Gap gap) => Break(gap.Cause);

    /// <summary>Its onset counts from the next sample, so it is negative for one that was already added.</summary>
    void Mark(Marker marker);

    void Report(IReadOnlyList<ElectrodeImpedance> electrodes);

    /// <summary>States a condition for the user, such as a low battery, until it is set to null. Repeating it costs nothing.</summary>
    void Warn(string subject, string? problem);

    /// <summary>The device is there, though it sends no samples for now.</summary>
    void KeepAlive();
}

/// <summary>A driver that can put the device's own test signal on its inputs.</summary>
internal interface ITestSignal
{
    void SetTestSignal(bool isOn, IDeviceFeed feed);
}
