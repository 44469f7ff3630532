using System.Device.I2c;
using EdgeGateway.Devices.Discovery;
using EdgeGateway.Linux;

namespace EdgeGateway.Gateway.Box;

/// <summary>The ways out of the board, which tests replace.</summary>
/// <param name="I2c">Opens the chip at an address.</param>
internal sealed record BoxHardware(IGpio Gpio, Func<int, I2cDevice> I2c, SystemTree Tree)
{
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>How often the battery is read, and a failed part tried again.</summary>
    public TimeSpan Interval { get; init; } = TimeSpan.FromSeconds(5);

    public static BoxHardware Of(BoxSettings settings) => new(new GpioChip(settings.Chip), address => I2cDevice.Create(new(settings.I2cBus, address)), SystemTree.Real);
}
