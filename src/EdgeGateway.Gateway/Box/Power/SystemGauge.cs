using EdgeGateway.Devices.Discovery;

namespace EdgeGateway.Gateway.Box.Power;

/// <summary>The kernel's power supplies.</summary>
internal sealed class SystemGauge(SystemTree tree) : IBatteryGauge
{
    public const string MainsWarning = "DANGER: the board is on external power, and the amplifier does not isolate the patient. Unplug the charger, or take off the electrodes.";

    private const string Supplies = "/sys/class/power_supply";

    /// <summary>False also where the kernel cannot tell, as on a Raspberry Pi.</summary>
    public static bool SeesExternalPower(SystemTree tree) => tree.List(Supplies).Any(supply => tree.Text($"{supply}/type") != "Battery" && IsOwn(tree, supply) && tree.Number($"{supply}/online") > 0);

    public BatteryReading Read()
    {
        var battery = tree.List(Supplies).FirstOrDefault(supply => tree.Text($"{supply}/type") == "Battery" && IsOwn(tree, supply)) ?? throw new IOException($"There is no battery in {Supplies}.");
        double? Number(string name) => tree.Number($"{battery}/{name}");
        var rate = (Number("power_now") / Number("energy_full")) ?? (Number("current_now") / Number("charge_full"));
        return new(
            Math.Clamp(Number("capacity") ?? throw new IOException($"{battery} states no capacity."), 0, 100),
            rate is { } share && double.IsFinite(share) ? 100 * Math.Abs(share) : null,
            IsExternal: tree.Text($"{battery}/status") is "Charging" or "Full" or "Not charging");
    }

    public void Dispose()
    {
    }

    /// <summary>A wireless mouse has a battery too.</summary>
    private static bool IsOwn(SystemTree tree, string supply) => tree.Text($"{supply}/scope") != "Device";
}
