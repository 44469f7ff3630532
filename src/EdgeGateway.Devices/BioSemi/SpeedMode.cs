namespace EdgeGateway.Devices.BioSemi;

/// <summary>What a frame holds after its sync and status words: each box's electrodes, EX inputs and sensors, and then the analogue box.</summary>
/// <param name="Number">The position of the wheel on the amplifier.</param>
internal sealed record SpeedMode(int Mark, int Number, int RateHz, int Eeg, int Ex = 8, int Sensors = 16, int Analogue = 0, int Boxes = 1)
{
    public const int HeaderWords = 2;
    public const int MostWords = 610;

    private const int Count = 9;

    public static IReadOnlyList<SpeedMode> All { get; } =
    [
        new(1, 0, 2048, 256, Ex: 0, Sensors: 0),
        new(1, 1, 4096, 128, Ex: 0, Sensors: 0),
        new(1, 2, 8192, 64, Ex: 0, Sensors: 0),
        new(1, 3, 16384, 32, Ex: 0, Sensors: 0),
        new(1, 4, 2048, 232),
        new(1, 5, 4096, 104),
        new(1, 6, 8192, 40),
        new(1, 7, 16384, 8),
        new(1, 8, 2048, 256, Ex: 0, Sensors: 0, Analogue: 32),
        .. Enumerable.Range(0, 4).Select(number => new SpeedMode(2, number, 2048, 128, Boxes: 4)),
        new(2, 4, 2048, 256),
        new(2, 5, 4096, 128),
        new(2, 6, 8192, 64),
        new(2, 7, 16384, 32),
        new(2, 8, 2048, 256, Analogue: 32),
    ];

    public int BoxWords => Eeg + Ex + Sensors;

    public int Words => HeaderWords + (Boxes * BoxWords) + Analogue;

    public int Bytes => 4 * Words;

    public static SpeedMode? Of(int mark, int number) => number < Count ? All[((mark - 1) * Count) + number] : null;

    public static SpeedMode? Of(int status) => Of((status & StatusBits.Mark2) == 0 ? 1 : 2, ((status >> 17) & 7) | ((status >> 18) & 8));
}

/// <summary>The status word's flags, above its sixteen trigger inputs.</summary>
internal static class StatusBits
{
    public const int Cms = 1 << 20, BatteryLow = 1 << 22, Mark2 = 1 << 23;
}
