namespace EdgeGateway.Devices.Triggers;

/// <summary>Up to eight lines that rest low. They go low again after any fault, and on disposal.</summary>
internal interface ITriggerOutput : IDisposable
{
    string Name { get; }

    /// <summary>255, unless there are fewer than eight lines.</summary>
    int MaxCode { get; }

    TimeSpan PulseLength { get; }

    /// <summary>Opens the port ahead of the first pulse, and sets it low.</summary>
    /// <exception cref="IOException">The port is absent.</exception>
    void Open();

    /// <summary>Holds the code for <see cref="PulseLength"/>, and returns once the lines are low. Any thread may call it.</summary>
    /// <returns>The monotonic clock when the lines rose.</returns>
    /// <exception cref="IOException">The port is absent or lost. The next pulse opens it anew.</exception>
    double Pulse(int code);
}
