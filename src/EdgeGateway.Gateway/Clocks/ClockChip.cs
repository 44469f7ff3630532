using System.Device.I2c;
using System.Globalization;
using System.Text;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;
using Iot.Device.Rtc;

namespace EdgeGateway.Gateway.Clocks;

/// <summary>A DS3231 that keeps UTC. It tells the gateway's clock the time at the start, and is set from any better one.</summary>
internal sealed class ClockChip(Func<int, I2cDevice> open, IListeningClock clock, IDisk disk, StatusBoard status)
{
    private const string SetAtFile = "clock-chip-set";
    private const byte Control = 0x0E, Status = 0x0F, OffOnBattery = 0x80, HasStopped = 0x80;

    /// <summary>The data sheet's bound from 0 to 40 °C, and ours on a time that is good enough to set the chip from.</summary>
    private const double Tolerance = 2e-6, SettingErrorSeconds = 1;

    /// <summary>A chip that is earlier than this program was never set.</summary>
    private static readonly DateTime Earliest = new(2026, 1, 1);
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(30), SettingInterval = TimeSpan.FromDays(1), UnknownAge = TimeSpan.FromDays(365);

    public void Run(Action working, CancellationToken stop)
    {
        do
        {
            Turn(working);
        }
        while (!stop.WaitHandle.WaitOne(Interval));
    }

    /// <param name="read">Called once the chip has been read, ahead of the slower setting.</param>
    public void Turn(Action read)
    {
        var device = open(Ds3231.DefaultI2cAddress);
        using var chip = new Ds3231(device);
        var shown = (Register(device, Status) & HasStopped) == 0 ? TimeOf(chip) : null;
        var age = shown - LastSet() is { Ticks: >= 0 } since ? since : UnknownAge;
        if (shown is { } utc)
        {
            clock.Hear(ClockQuality.ClockChip, utc, 0.5 + SettingErrorSeconds + (age.TotalSeconds * Tolerance));
        }

        read();
        var now = clock.Read();
        if (now is { Quality: > ClockQuality.ClockChip, UncertaintySeconds: <= SettingErrorSeconds }
            && (age > SettingInterval || (shown - now.Utc)?.Duration().TotalSeconds > 1 + SettingErrorSeconds))
        {
            shown = Set(chip, device);
        }

        status.Set("clock chip", shown is null ? "The clock chip has lost the time, and waits for the network's. If that happens again, change its coin cell." : null);
    }

    /// <summary>The middle of the second that it shows.</summary>
    private static DateTime? TimeOf(Ds3231 chip)
    {
        try
        {
            // Other programs leave the century bit clear, which the binding reads as 19xx.
            var shown = chip.RtcDateTime;
            var utc = DateTime.SpecifyKind(shown.AddYears(shown.Year < 2000 ? 100 : 0).AddSeconds(0.5), DateTimeKind.Utc);
            return utc >= Earliest ? utc : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static byte Register(I2cDevice device, byte address)
    {
        Span<byte> value = stackalloc byte[1];
        device.WriteRead([address], value);
        return value[0];
    }

    private DateTime Set(Ds3231 chip, I2cDevice device)
    {
        // Writing the seconds restarts the chip's divider, so it is done on the second.
        var now = clock.Read().Utc;
        var wait = TimeSpan.FromTicks(TimeSpan.TicksPerSecond - (now.Ticks % TimeSpan.TicksPerSecond));
        var second = now + wait;
        Thread.Sleep(wait);
        chip.RtcDateTime = second;
        device.Write([Control, (byte)(Register(device, Control) & ~OffOnBattery)]);
        device.Write([Status, (byte)(Register(device, Status) & ~HasStopped)]);
        disk.Replace(SetAtFile, Encoding.ASCII.GetBytes($"{second:s}\n"));
        return second;
    }

    private DateTime? LastSet() =>
        disk.Exists(SetAtFile) && DateTime.TryParseExact(Encoding.ASCII.GetString(disk.ReadAll(SetAtFile)).Trim(), "s", CultureInfo.InvariantCulture, DateTimeStyles.None, out var at) ? at : null;
}
