using EdgeGateway.Cli;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Gateway.Box.Power;
using EdgeGateway.Gateway.Remote;
using EdgeGateway.Link.Remote;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Box;

/// <summary>What is wired to the board. A part that is null is not there.</summary>
internal sealed record BoxSettings
{
    private const int MaxTasks = 100;

    public string Chip { get; init; } = GpioChip.Header;

    public int? EventButton { get; init; }

    public int? TaskButton { get; init; }

    public IReadOnlyList<RemoteCommand> Tasks { get; init; } = [];

    public int? Led { get; init; }

    public int? Buzzer { get; init; }

    /// <summary>A line that is high while a charger is connected.</summary>
    public int? ExternalPower { get; init; }

    public string? TriggerOutput { get; init; }

    public int I2cBus { get; init; } = 1;

    public bool HasClockChip { get; init; }

    public int? DisplayAddress { get; init; }

    public BatterySettings? Battery { get; init; }

    private enum ClockModel
    {
        Ds3231,
    }

    private enum DisplayModel
    {
        Lcd1602,
    }

    public static BoxSettings Read(SettingsFile box)
    {
        var (defaults, taken) = (new BoxSettings(), new Dictionary<int, string>());
        var displayAddress = AddressOf(box, "display_address") ?? StatusDisplay.UsualAddress;
        var settings = new BoxSettings
        {
            Chip = box.Text("chip") ?? defaults.Chip,
            EventButton = Line("event_button"),
            TaskButton = Line("task_button"),
            Tasks = TasksOf(box),
            Led = Line("led"),
            Buzzer = Line("buzzer"),
            ExternalPower = Line("external_power"),
            TriggerOutput = OutputOf(box),
            I2cBus = box.WholeNumber("i2c_bus", 0, 255) ?? defaults.I2cBus,
            HasClockChip = box.Choice<ClockModel>("clock") is not null,
            DisplayAddress = box.Choice<DisplayModel>("display") is null ? null : displayAddress,
            Battery = BatterySettings.Read(box.Table("battery")),
        };
        return (settings.TaskButton is null) == (settings.Tasks.Count == 0) ? settings : throw box.Wrong("tasks", "and task_button need each other");

        int? Line(string key) => box.WholeNumber(key, 0, GpioLines.MaxLine) is not { } line ? null
            : taken.TryAdd(line, key) ? line
            : throw box.Wrong(key, $"is GPIO {line}, and so is {taken[line]}");
    }

    public static int? AddressOf(SettingsFile table, string key) => table.WholeNumber(key, 0x08, 0x77);

    private static RemoteCommand[] TasksOf(SettingsFile box)
    {
        RemoteCommand[] tasks = [.. box.Texts("tasks").Select(text => text.Trim().Split(' ', 2, StringSplitOptions.TrimEntries)).Select(words => new RemoteCommand(words[0], words[1..]))];
        return tasks.Length > MaxTasks ? throw box.Wrong("tasks", $"may have at most {MaxTasks} items")
            : Array.FindIndex(tasks, task => !Verbs.Knows(task)) is >= 0 and var wrong ? throw box.Wrong("tasks", $"has an item {wrong + 1} that is none of {Verbs.Usage}")
            : tasks;
    }

    private static string? OutputOf(SettingsFile box)
    {
        try
        {
            var spec = box.Text("trigger_output");
            using var unopened = spec is null ? null : TriggerOutputs.Open(spec, TimeProvider.System);
            return spec;
        }
        catch (UsageException failure)
        {
            throw box.Wrong("trigger_output", $"is wrong. {failure.Message.TrimEnd('.')}");
        }
    }
}
