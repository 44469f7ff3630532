using EdgeGateway.Signals;
using EdgeGateway.Signals.Monitoring;

namespace EdgeGateway.Gateway.Workspaces;

/// <summary>
/// Workspaces to use or copy. Sources, impedance levels and the mains frequency depend on the amplifier and the country,
/// so none sets them. Channel names are such as no amplifier gives to another input.
/// </summary>
internal static class ReadyMade
{
    public static IReadOnlyList<Workspace> All { get; } = [Ambulatory(), Sleep(), Erp(), Ecg()];

    private static Workspace Ambulatory() => new("ambulatory-eeg")
    {
        Description = "A day of EEG at home, under the amplifier's own channel names",
        Hours = 24,
        Notes = ["Eyes open", "Eyes closed", "Seizure", "Aura", "Drowsy", "Asleep", "Awake", "Eating", "Medication", "Electrode fixed"],
        Photic = [new("Ascending", [.. ((int[])[1, 2, 8, 10, 15, 18, 20, 25]).Select(hz => new PhoticStep(hz, Seconds: 5, PauseSeconds: 10))])],
    };

    private static Workspace Sleep()
    {
        var muscle = new ChannelFilters { HighPassHz = 10, LowPassHz = 100 };
        return new("sleep")
        {
            Description = "A night's sleep. Wire F4, C4, O2, E1, E2, two chin electrodes and M2 to inputs 1 to 8, and the reference to M1",
            Hours = 10,
            Channels =
            [
                new(1, "F4-M1", ChannelKind.Eeg, Position: new(60, 51)),
                new(2, "C4-M1", ChannelKind.Eeg, Position: new(45, 0)),
                new(3, "O2-M1", ChannelKind.Eeg, Position: new(90, -72)),
                new(4, "E1-M1", ChannelKind.Eog),
                new(5, "E2-M1", ChannelKind.Eog),
                new(6, "Chin1-M1", ChannelKind.Emg),
                new(7, "Chin2-M1", ChannelKind.Emg),
                new(8, "M2-M1", ChannelKind.Eeg, Position: new(119, -25)),
            ],
            DisplayFilters = new(HighPassHz: 0.3, LowPassHz: 35, Channels: new Dictionary<string, ChannelFilters> { ["Chin1-M1"] = muscle, ["Chin2-M1"] = muscle }),
            Montages = [new("Scoring", [new("E1-M1", ["M2-M1"]), new("E2-M1", ["M2-M1"]), new("F4-M1", []), new("C4-M1", []), new("O2-M1", []), new("Chin1-M1", ["Chin2-M1"])])],
            Notes = ["Lights off", "Lights on", "Eyes open", "Eyes closed", "Look left and right", "Blink", "Clench teeth", "Snoring", "Out of bed", "Back in bed"],
        };
    }

    private static Workspace Erp()
    {
        var rules = new RejectionRules(GradientUv: 50, DifferenceUv: 200, LowActivityUv: 0.5, LowActivityMs: 200);
        return new("erp")
        {
            Description = "An oddball study with live averages: trigger 1 is the standard, and 2 the target",
            SegmentFilters = new(HighPassHz: 0.1, LowPassHz: 30),
            TriggerNames = new Dictionary<string, string> { ["S  1"] = "Standard", ["S  2"] = "Target", ["R  1"] = "Response" },
            TriggerSilenceSeconds = 10,
            Groups = [new("Standard", ["S  1"], Reject: rules), new("Target", ["S  2"], Reject: rules)],
            Notes = ["Practice", "Block begins", "Block ends", "Break", "Movement", "Talking", "Drowsy", "Electrode fixed"],
        };
    }

    private static Workspace Ecg() => new("ecg")
    {
        Description = "A day of ECG. Wire the left arm to input 1, the left leg to input 2, and the reference to the right arm",
        Hours = 24,
        Channels = [new(1, "Lead I", ChannelKind.Ecg), new(2, "Lead II", ChannelKind.Ecg)],
        DisplayFilters = new(HighPassHz: 0.05, LowPassHz: 100),
        Montages = [new("Einthoven", [new("Lead I", []), new("Lead II", []), new("Lead II", ["Lead I"])])],
        Notes = ["Palpitations", "Chest pain", "Dizzy", "Short of breath", "Fainted", "Exercise", "Resting", "Asleep", "Medication", "Electrode fixed"],
    };
}
