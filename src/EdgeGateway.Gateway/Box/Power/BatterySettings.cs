using EdgeGateway.Cli;

namespace EdgeGateway.Gateway.Box.Power;

internal enum GaugeModel
{
    Ina219,
    Max17048,

    /// <summary>A battery that the kernel knows, such as a laptop's.</summary>
    System,
}

internal sealed record BatterySettings(GaugeModel Gauge)
{
    public int? Address { get; init; }

    /// <summary>Lithium-ion cells in series.</summary>
    public int Cells { get; init; } = 1;

    public double AmpereHours { get; init; }

    /// <summary>Negative where the shunt is wired so that discharging reads negative.</summary>
    public double ShuntOhms { get; init; } = 0.1;

    public double LowPercent { get; init; } = 15;

    public double StopPercent { get; init; } = 5;

    public static BatterySettings? Read(SettingsFile battery)
    {
        if (battery.Choice<GaugeModel>("gauge") is not { } gauge)
        {
            return battery.Keys.Any() ? throw battery.Wrong("gauge", "is missing") : null;
        }

        var defaults = new BatterySettings(gauge);
        var settings = defaults with
        {
            Address = BoxSettings.AddressOf(battery, "address"),
            Cells = battery.WholeNumber("cells", 1, 6) ?? defaults.Cells,
            AmpereHours = battery.Number("capacity_mah", 100, 1e6) / 1000 ?? (gauge == GaugeModel.Ina219 ? throw battery.Wrong("capacity_mah", "is missing, and an INA219 cannot tell it") : 0),
            ShuntOhms = (battery.Number("shunt_ohm", 0.001, 10) ?? defaults.ShuntOhms) * (battery.Flag("shunt_reversed") == true ? -1 : 1),
            LowPercent = battery.Number("low_percent", 0, 80) ?? defaults.LowPercent,
            StopPercent = battery.Number("stop_percent", 0, 80) ?? defaults.StopPercent,
        };
        return settings.StopPercent <= settings.LowPercent ? settings : throw battery.Wrong("stop_percent", $"must not be above low_percent, which is {settings.LowPercent}");
    }
}
