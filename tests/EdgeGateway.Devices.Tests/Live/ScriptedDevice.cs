using EdgeGateway.Devices.Impedance;
using EdgeGateway.Devices.Live;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Live;

/// <summary>A device in real time whose samples are their own numbers, or a test tone, and which a test can pull about.</summary>
internal sealed class ScriptedDevice : IDevice
{
    public const double RateHz = 250;
    public const double Kiloohms = 50;

    private readonly double began = TimeProvider.System.Seconds();

    public bool IsPlugged { get; set; } = true;

    public bool IsSilent { get; set; }

    public bool HasStopped { get; set; }

    public bool IsBroken { get; set; }

    public string ChannelName { get; set; } = "Cz";

    public int Connections { get; private set; }

    public SourceKind Kind(string name) => SourceKind.OfDevice(name, "", (_, _) => this);

    public IDriver Connect(CancellationToken cancellation)
    {
        Connections += IsPlugged ? 1 : throw new IOException("It is unplugged.");
        return new Driver(this);
    }

    public void Dispose()
    {
    }

    private sealed class Driver(ScriptedDevice device) : IDriver, ITestCurrent, ITestSignal
    {
        private long? next;
        private bool isInjecting;

        public StreamLayout Layout { get; } = new(RateHz, SampleType.Integer, [new(device.ChannelName, "µV", 1) { Kind = ChannelKind.Eeg }]);

        public DeviceTraits Traits { get; } = new("Scripted") { SilenceSeconds = 0.5 };

        public TestCurrent Current { get; } = new([0], Nanoamperes: 6, FrequencyHz: 31.25, SeriesKiloohms: 0);

        public bool Read(IDeviceFeed feed)
        {
            Thread.Sleep(20);
            var now = TimeProvider.System.Seconds();
            var (from, to) = (next ?? Layout.PositionAt(now - device.began), Layout.PositionAt(now - device.began));
            var block = new SampleBlock(0, Layout).Reset(0, device.IsSilent ? 0 : (int)(to - from));
            for (var i = 0; i < block.Count; i++)
            {
                block.Words[i] = (int)(isInjecting ? Math.Round(6 * Kiloohms * double.SinPi((from + i) / 4.0)) : from + i);
            }

            feed.Add(block, now);
            next = to;
            return device.IsBroken ? throw new InvalidOperationException("A bug.") : device.IsPlugged ? !device.HasStopped : throw new IOException("It is unplugged.");
        }

        public void Inject(int? channel, IDeviceFeed feed) => isInjecting = channel is not null;

        public void SetTestSignal(bool isOn, IDeviceFeed feed)
        {
        }

        public void Dispose()
        {
        }
    }
}
