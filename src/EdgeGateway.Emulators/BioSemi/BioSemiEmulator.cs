using System.Buffers;
using EdgeGateway.Devices;
using EdgeGateway.Devices.BioSemi;
using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;

namespace EdgeGateway.Emulators.BioSemi;

/// <summary>An ActiveTwo and its receiver, in place of libusb. It needs no thread: a read works out what the clock has made due.</summary>
internal sealed class BioSemiEmulator : IEmulator
{
    private const int PacketBytes = 512, TransferBytes = 32 << 10;
    private const double PollSeconds = 0.01;

    private readonly Mischief mischief;
    private TimeProvider time = TimeProvider.System;
    private double? firstSampleAt;

    public BioSemiEmulator(SourceSpec spec)
    {
        var mode = SpeedMode.Of(spec.WholeNumber("mk", 1, 2), spec.WholeNumber("mode", 0, 8))!;
        var fitted = Math.Min(spec.WholeNumber("channels", 1, 256), mode.Eeg);
        var flags = (spec.Choice("cms", "ok", "out") == "ok" ? StatusBits.Cms : 0) | (spec.Choice("battery", "ok", "low") == "low" ? StatusBits.BatteryLow : 0);
        mischief = new(spec);
        (Model, Settings) = (new(mode, fitted, flags, mischief.Seed), new(fitted, Extras: "ex", Boxes: 1, CmsInRange: "high"));
    }

    public static EmulatorKind Kind { get; } = new("biosemi", "a BioSemi ActiveTwo", spec => new BioSemiEmulator(spec))
    {
        Options = [("mk", "2"), ("mode", "4"), ("channels", "32"), ("cms", "ok"), ("battery", "ok"), .. Mischief.Options],
    };

    public string? Source => null;

    public ActiveTwoModel Model { get; }

    /// <summary>What the driver is told: to keep the channels that are fitted.</summary>
    public BioSemiSettings Settings { get; set; }

    /// <summary>Lets the source's clock pass.</summary>
    public Action<TimeSpan> Sleep { get; init; } = Thread.Sleep;

    private double Seconds => time.Seconds() - firstSampleAt ?? 0;

    public IDevice OpenDevice(SourceOptions options) => new BioSemiDevice(() => new Receiver(this), Settings, time = options.Time);

    public void Run(CancellationToken cancellation) => cancellation.WaitHandle.WaitOne();

    public void Dispose()
    {
    }

    private sealed class Receiver(BioSemiEmulator emulator) : IBulkPipe
    {
        private readonly Mischief mischief = emulator.mischief;
        private readonly SpeedMode mode = emulator.Model.Mode;
        private readonly ArrayBufferWriter<byte> sampled = new();
        private readonly ArrayBufferWriter<byte> sent = new();

        /// <summary>Null while it is stopped.</summary>
        private long? next;

        private double FramesPerSecond => mode.RateHz * mischief.Speed;

        private long Due => (long)(emulator.Seconds * FramesPerSecond);

        public void Write(ReadOnlySpan<byte> bytes)
        {
            ThrowIfUnplugged();
            if (bytes.Length == 64)
            {
                emulator.firstSampleAt ??= bytes[0] == 0xFF ? emulator.time.Seconds() : null;
                next = bytes[0] == 0xFF ? next ?? Due : null;
            }
        }

        public ReadOnlySpan<byte> Read(TimeSpan timeout)
        {
            sent.ResetWrittenCount();
            for (var waited = 0.0; sent.WrittenCount == 0 && waited < timeout.TotalSeconds; waited += PollSeconds)
            {
                if (next is null || (Due - next) * mode.Bytes < TransferBytes)
                {
                    emulator.Sleep(TimeSpan.FromSeconds(PollSeconds + mischief.DelaySeconds()));
                }

                ThrowIfUnplugged();
                Sample();
                Transmit();
            }

            return sent.WrittenSpan;
        }

        public void Dispose()
        {
        }

        private void Sample()
        {
            sampled.ResetWrittenCount();
            var due = Due;
            if ((due - next) * mode.Bytes > IBulkPipe.QueueBytes)
            {
                throw new IOException("This computer stalled for longer than the reads from the emulated receiver could wait.");
            }

            for (; next < due && sampled.WrittenCount < 2 * TransferBytes; next++)
            {
                if (!mischief.IsSilent(next.Value / FramesPerSecond))
                {
                    emulator.Model.WriteFrame(next.Value, sampled.GetSpan(mode.Bytes));
                    sampled.Advance(mode.Bytes);
                }
            }
        }

        private void Transmit()
        {
            for (var rest = sampled.WrittenSpan; !rest.IsEmpty; rest = rest[Math.Min(PacketBytes, rest.Length)..])
            {
                sent.Write(mischief.LosesPacket() ? [] : rest[..Math.Min(PacketBytes, rest.Length)]);
                sent.Write(mischief.Noise());
            }
        }

        private void ThrowIfUnplugged()
        {
            if (emulator.firstSampleAt is not null && mischief.IsUnplugged(emulator.Seconds))
            {
                throw new IOException("The emulated receiver is unplugged.");
            }
        }
    }
}
