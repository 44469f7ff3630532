using EdgeGateway.Gateway.Clocks;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Gateway.Tests.Box;
using EdgeGateway.Journal.Clocks;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeGateway.Gateway.Tests.Clocks;

public sealed class ClockChipTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly FakeDs3231 chip = new();
    private readonly StatusBoard status = new(TimeProvider.System, NullLogger.Instance);

    [Theory]
    [InlineData(0x03)]
    [InlineData(0x83)]
    public void A_running_chip_gives_the_time_whoever_set_its_century_bit(byte month)
    {
        Load([0x59, 0x30, 0x21, 1, 0x14, month, 0x27], flags: 0x08);
        var now = Boot();
        Assert.Equal((new DateTime(2027, 3, 14, 21, 30, 59, 500), ClockQuality.ClockChip), (now.Utc, now.Quality));
        Assert.InRange(now.UncertaintySeconds!.Value, 60, 70);
        Assert.Empty(status.Problems);
    }

    [Theory]
    [InlineData(new byte[] { 0x59, 0x30, 0x21, 1, 0x14, 0x03, 0x27 }, 0x88)]
    [InlineData(new byte[] { 0x59, 0x30, 0x21, 1, 0x31, 0x02, 0x27 }, 0x08)]
    [InlineData(new byte[] { 0, 0, 0, 1, 1, 1, 0 }, 0x08)]
    public void A_chip_that_has_stopped_or_shows_nonsense_is_not_believed(byte[] time, byte flags)
    {
        Load(time, flags);
        Assert.Equal(ClockQuality.Unset, Boot().Quality);
        Assert.Contains("coin cell", Assert.Single(status.Problems));
    }

    [Fact]
    public void A_better_time_sets_the_chip_on_the_second_and_the_next_boot_trusts_it()
    {
        Boot(new("boot", 0, new(2027, 12, 31, 23, 59, 59, 990, DateTimeKind.Utc), ClockQuality.Archive) { UncertaintySeconds = 0.2 });
        Assert.Empty(status.Problems);
        Assert.Equal([0, 0, 0, 7, 1, 0x81, 0x28], chip.Registers[..7]);
        Assert.Equal([0x1C, 0x08], chip.Registers[0x0E..0x10]);
        var now = Boot();
        Assert.Equal((new DateTime(2028, 1, 1, 0, 0, 0, 500), 1.5), (now.Utc, Math.Round(now.UncertaintySeconds!.Value, 3)));
    }

    public void Dispose()
    {
        chip.Dispose();
        folder.Dispose();
    }

    private void Load(byte[] time, byte flags)
    {
        time.CopyTo(chip.Registers, 0);
        chip.Registers[0x0F] = flags;
    }

    private ClockAnchor Boot(ClockAnchor? known = null)
    {
        var clock = new StoppedClock(known ?? new("boot", 0, DateTime.UnixEpoch, ClockQuality.Unset));
        new ClockChip(_ => chip, clock, new LinuxDisk(folder.Path), status).Turn(() => { });
        return clock.Read();
    }

    private sealed class StoppedClock(ClockAnchor now) : IListeningClock
    {
        public double BootSeconds => now.BootSeconds;

        public ClockAnchor Read() => now;

        public void Hear(ClockQuality quality, DateTime utc, double uncertaintySeconds) =>
            now = quality > now.Quality ? now with { Quality = quality, Utc = utc, UncertaintySeconds = uncertaintySeconds } : now;
    }
}
