using EdgeGateway.Devices.Live;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Box.Power;

/// <summary>Puts the battery and the charger on the status board, with the warnings that follow. The recording stops by what it says.</summary>
internal sealed class PowerWatch(Station station, BoxHardware hardware)
{
    /// <summary>A warning that the charge will not last ends only with this much to spare, so that it does not flicker.</summary>
    private const double SpareFactor = 1.1;

    private readonly Lock gate = new();
    private BatteryStatus? battery;
    private bool gaugeSeesExternal, supplySeesExternal, isShort, isEndangered;

    public void WatchBattery(Action working, CancellationToken stop)
    {
        var settings = station.Settings.Box.Battery!;
        var model = new BatteryModel(settings);
        try
        {
            using var gauge = Open(settings);
            do
            {
                var reading = gauge.Read();
                Update(() =>
                {
                    gaugeSeesExternal = reading.IsExternal;
                    battery = model.Add(reading with { IsExternal = gaugeSeesExternal || supplySeesExternal }, hardware.Time.Seconds(), !station.IsBatteryOnly);
                });
                working();
            }
            while (!stop.WaitHandle.WaitOne(hardware.Interval));
        }
        catch
        {
            // A gauge that has failed must not keep a recording stopped.
            Update(() => (battery, gaugeSeesExternal) = (null, false));
            throw;
        }
    }

    public void WatchSupply(Action working, CancellationToken stop)
    {
        // The kernel's word counts even if the line cannot be had.
        Update(() => supplySeesExternal = SystemGauge.SeesExternalPower(hardware.Tree));
        using var line = station.Settings.Box.ExternalPower is { } number ? hardware.Gpio.OpenInput([number], GpioEdges.None, GpioPull.Down) : null;
        do
        {
            var isExternal = line?.ReadLevels() == 1 || SystemGauge.SeesExternalPower(hardware.Tree);
            Update(() => supplySeesExternal = isExternal);
            working();
        }
        while (!stop.WaitHandle.WaitOne(hardware.Interval / 5));
    }

    private IBatteryGauge Open(BatterySettings settings) => settings.Gauge switch
    {
        GaugeModel.Ina219 => new Ina219Gauge(hardware.I2c(settings.Address ?? Ina219Gauge.UsualAddress), settings),
        GaugeModel.Max17048 => new Max17048Gauge(hardware.I2c(settings.Address ?? Max17048Gauge.UsualAddress)),
        _ => new SystemGauge(hardware.Tree),
    };

    private void Update(Action change)
    {
        lock (gate)
        {
            change();
            var (status, recording) = (station.Status, station.Status.Recording);
            status.Power = new(battery, gaugeSeesExternal || supplySeesExternal);
            var hoursNeeded = recording is null ? station.Settings.Plan?.Hours : recording.RemainingSeconds / 3600;
            isShort = battery?.HoursLeft < hoursNeeded * (isShort ? SpareFactor : 1);
            status.Set("battery", battery switch
            {
                { IsEmpty: true } => "The battery is empty. Nothing is recorded until it is changed or charged.",
                { IsLow: true } => "The battery is low. Change it soon.",
                _ => isShort ? "The battery will not last for the planned recording." : null,
            });

            var wasEndangered = isEndangered;
            isEndangered = station.IsBatteryOnly && status.Power.IsExternal && recording is not null;
            status.Set("external power", isEndangered ? SystemGauge.MainsWarning : null);
            if (isEndangered != wasEndangered && isEndangered == status.Power.IsExternal)
            {
                station.Mark(new(hardware.Time.Seconds(), Marker.Device, isEndangered ? "External power connected" : "External power removed"));
            }
        }
    }
}
