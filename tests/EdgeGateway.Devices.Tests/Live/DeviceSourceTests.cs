using EdgeGateway.Devices.Live;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Live;

public sealed class DeviceSourceTests : IDisposable
{
    private readonly ScriptedDevice device = new();
    private readonly List<string?> reports = [];

    [Theory]
    [InlineData(GapCause.DeviceAbsent)]
    [InlineData(GapCause.DeviceSilent)]
    [InlineData(GapCause.DeviceStopped)]
    public void An_outage_is_reported_and_bounded_and_the_recording_goes_on(string cause)
    {
        void Set(bool isOut) => (device.IsPlugged, device.IsSilent, device.HasStopped) =
            (!(isOut && cause == GapCause.DeviceAbsent), isOut && cause == GapCause.DeviceSilent, isOut && cause == GapCause.DeviceStopped);
        void MendOnReport(string subject, string? problem)
        {
            reports.Add(problem);
            Set(isOut: false);
        }

        using var source = DeviceSource.Open(device, new() { IsUnattended = true, Report = MendOnReport });

        var items = DeviceTruth.Take(source, seconds: 2.5, item => Set(isOut: device.Connections == 1));

        Assert.True(DeviceTruth.AssertExact(items, (number, _) => (int)number, rows: 1) > 0);
        Assert.Contains(items, item => item is Gap { Accuracy: GapAccuracy.Bounded } gap && gap.Cause == cause);
        Assert.Contains(reports, problem => problem?.Contains("is not recording", StringComparison.Ordinal) == true);
        Assert.Null(reports[^1]);
    }

    [Fact]
    public void A_device_that_stops_ends_an_attended_recording()
    {
        using var source = DeviceSource.Open(device, new());

        var items = DeviceTruth.Take(source, seconds: 60, _ => device.HasStopped = true);

        Assert.All(items, item => Assert.IsType<SampleBlock>(item));
        Assert.Equal(1, device.Connections);
    }

    [Fact]
    public void Other_channels_after_a_reconnection_are_never_appended()
    {
        using var source = DeviceSource.Open(device, new() { Report = (_, problem) => device.IsPlugged = true });

        Assert.Throws<RigChangedException>(() => DeviceTruth.Take(source, seconds: 60, _ => (device.IsPlugged, device.ChannelName) = (false, "Pz")));
    }

    public void Dispose() => device.Dispose();
}
