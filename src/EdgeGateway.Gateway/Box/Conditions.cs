using EdgeGateway.Devices.Rigs;

namespace EdgeGateway.Gateway.Box;

/// <summary>One thing that the box tells its wearer.</summary>
/// <param name="Words">For the display: 16 letters at most.</param>
/// <param name="Rhythm">A sign for each quarter of a second, # for on. Nothing flashes above 2 Hz, as the wearer may be photosensitive.</param>
/// <param name="ReminderSeconds">How often the buzzer plays the rhythm; null for never.</param>
internal sealed record Condition(string Words, string Rhythm, double? ReminderSeconds = null);

internal static class Conditions
{
    public static readonly Condition Idle = new("Not recording", "#");
    public static readonly Condition Recording = new("All is well", "#...............");
    public static readonly Condition Paused = new("Paused", "########........");
    public static readonly Condition Checking = new("Checking, wait", "####....");
    public static readonly Condition LooseElectrode = new("Check electrodes", "#.#.............", ReminderSeconds: 600);
    public static readonly Condition LowBattery = new("Change battery", "#.#.#...........", ReminderSeconds: 300);
    public static readonly Condition Fault = new("Call the staff", "#.#.#.#.#.#.#.#.", ReminderSeconds: 300);
    public static readonly Condition Unplug = new("Unplug charger!", "######..######..", ReminderSeconds: 10);

    /// <summary>The most urgent that holds. A lost network is none, as the wearer need do nothing about it.</summary>
    public static Condition Of(Station station) => (station.Status.Recording, station.Status.Power) switch
    {
        (not null, { IsExternal: true }) when station.IsBatteryOnly => Unplug,
        (_, { Battery.IsEmpty: true }) => LowBattery,
        (null, _) when station.Status.Has("recording") => Fault,
        ({ IsLosingSignal: true }, _) => Fault,
        (_, { Battery.IsLow: true }) => LowBattery,
        (null, _) => Idle,
        ({ Mode: RigMode.Paused }, _) => Paused,
        ({ Mode: RigMode.Impedance or RigMode.TestSignal }, _) => Checking,
        _ => station.Status.LooseElectrodes.Count > 0 ? LooseElectrode : Recording,
    };
}
