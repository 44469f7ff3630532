using System.Device.I2c;
using Iot.Device.CharacterLcd;

namespace EdgeGateway.Gateway.Box;

/// <summary>Two rows of 16 letters: an HD44780 behind a PCF8574.</summary>
internal sealed class StatusDisplay(Station station, Func<I2cDevice> open)
{
    public const int UsualAddress = 0x27;

    private const int Columns = 16;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    public void Run(Action working, CancellationToken stop)
    {
        using var device = open();
        using var lcd = new Lcd1602(device, uses8Bit: false);
        string[] shown = [];
        do
        {
            var rows = Rows();
            if (!rows.SequenceEqual(shown))
            {
                Show(lcd, shown = rows);
                working();
            }
        }
        while (!stop.WaitHandle.WaitOne(Interval));

        // The display keeps its letters, which must not go on saying that all is well.
        Show(lcd, ["Switched off", Conditions.Idle.Words]);
    }

    private static void Show(Lcd1602 lcd, string[] rows)
    {
        foreach (var (index, row) in rows.Index())
        {
            lcd.SetCursorPosition(0, index);
            lcd.Write(row.PadRight(Columns)[..Columns]);
        }
    }

    private string[] Rows()
    {
        var elapsed = station.Status.Recording?.ElapsedSeconds is { } seconds ? $"REC {(int)(seconds / 3600)}:{(int)(seconds / 60 % 60):00}" : "Stopped";
        var charge = station.Status.Power.Battery is { } battery ? $"{battery.Percent:F0}%" : "";
        return [elapsed.PadRight(Columns - charge.Length) + charge, Conditions.Of(station).Words];
    }
}
