using EdgeGateway.Devices.Discovery;
using EdgeGateway.Gateway.Box.Power;

namespace EdgeGateway.Gateway.Tests.Box;

public sealed class PowerTests
{
    private static readonly BatterySettings Pack = new(GaugeModel.Ina219) { Cells = 2, AmpereHours = 5 };

    [Theory]
    [InlineData(0.5, 0.1, 10, false)]
    [InlineData(-0.5, 0.1, -10, true)]
    [InlineData(-0.5, -0.1, 10, false)]
    [InlineData(0.002, 0.1, 0.04, true)]
    public void An_INA219_tells_charge_drain_and_a_charger(double amperes, double shunt, double percentPerHour, bool isExternal)
    {
        var chip = new FakeIna219();
        chip.Set(volts: 7.4, amperes);
        using var gauge = new Ina219Gauge(chip, Pack with { ShuntOhms = shunt });
        var reading = gauge.Read();
        Assert.Equal((50, percentPerHour, isExternal), (Math.Round(reading.Percent, 3), Math.Round(reading.PercentPerHour!.Value, 3), reading.IsExternal));
    }

    [Fact]
    public void A_voltage_that_fits_no_such_pack_is_a_fault_and_not_an_empty_battery()
    {
        var chip = new FakeIna219();
        chip.Set(volts: 4, amperes: 0.3);
        using var gauge = new Ina219Gauge(chip, Pack);
        Assert.Contains("box.battery.cells", Assert.Throws<IOException>(gauge.Read).Message);
    }

    [Fact]
    public void A_MAX17048_is_read_by_its_data_sheet()
    {
        var chip = new FakeWordChip(0x36);
        (chip.Words[0x02], chip.Words[0x04], chip.Words[0x16]) = (0xC000, 0x3E80, 0xFFF6);
        using var gauge = new Max17048Gauge(chip);
        Assert.Equal(new(62.5, 2.08, IsExternal: false), gauge.Read());
    }

    [Fact]
    public void The_kernels_battery_and_charger_are_read_and_a_mouse_is_not()
    {
        using var root = new TempFolder();
        Write("A-mouse", "type=Battery", "scope=Device", "capacity=3", "online=1");
        Write("BAT0", "type=Battery", "capacity=80", "status=Discharging", "power_now=5000000", "energy_full=50000000");
        Write("AC", "type=Mains", "online=0");
        var tree = new SystemTree(root.Path);
        using var gauge = new SystemGauge(tree);
        Assert.Equal(new(80, 10, IsExternal: false), gauge.Read());
        Assert.False(SystemGauge.SeesExternalPower(tree));
        Write("AC", "online=1");
        Assert.True(SystemGauge.SeesExternalPower(tree));

        void Write(string supply, params string[] attributes)
        {
            var folder = Directory.CreateDirectory(root[$"sys/class/power_supply/{supply}"]).FullName;
            Array.ForEach(attributes, attribute => File.WriteAllText($"{folder}/{attribute.Split('=')[0]}", $"{attribute.Split('=')[1]}\n"));
        }
    }

    [Theory]
    [InlineData(new double[] { 1, 1, 50, 50, 50, 1, 50, 1, 50 }, false)]
    [InlineData(new double[] { 6, 6, 5, 5, 5 }, true)]
    [InlineData(new double[] { 5, 5, 5, 5, 5, 12, 12, 12, 12, 12 }, true)]
    [InlineData(new double[] { 5, 5, 5, 5, 5, 90, 90, 90 }, false)]
    public void A_dip_stops_nothing_and_a_recovering_cell_starts_nothing(double[] percents, bool isEmpty)
    {
        var model = new BatteryModel(Pack);
        Assert.Equal(isEmpty, percents.Select((percent, i) => model.Add(new(percent, 10, IsExternal: false), 5 * i, mayChargeWhileRecording: true)).ToList()[^1].IsEmpty);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_charger_restarts_only_an_amplifier_that_isolates(bool isolates)
    {
        var model = new BatteryModel(Pack);
        Assert.True(Enumerable.Range(0, 5).Select(i => model.Add(new(2, 10, IsExternal: false), i, isolates)).ToList()[^1].IsEmpty);
        Assert.Equal(!isolates, model.Add(new(3, -20, IsExternal: true), 5, isolates).IsEmpty);
    }

    [Fact]
    public void The_hours_left_follow_the_mean_drain_and_not_the_modems_bursts()
    {
        var model = new BatteryModel(Pack);
        var hours = Enumerable.Range(0, 2000).Select(i => model.Add(new(65, i % 10 == 0 ? 11 : 1, IsExternal: false), 5 * i, mayChargeWhileRecording: true).HoursLeft).ToList();
        Assert.All(hours[500..], left => Assert.InRange(left!.Value, 29, 31));
    }
}
