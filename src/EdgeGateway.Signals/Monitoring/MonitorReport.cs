namespace EdgeGateway.Signals.Monitoring;

/// <param name="OnsetSeconds">The time of the first preview sample, on the recording's timeline.</param>
internal sealed record MonitorReport(double OnsetSeconds, double PreviewRateHz, IReadOnlyList<ChannelReport> Channels);

/// <summary>Voltages are in µV, and every number is finite.</summary>
/// <param name="Rms">Of the filtered signal, at its full rate.</param>
/// <param name="MainsRms">Of the mains hum, before any filter.</param>
internal sealed record ChannelReport(string Name, string Unit, float[] Preview, double Rms, double MainsRms, bool Flat, bool Railed);
