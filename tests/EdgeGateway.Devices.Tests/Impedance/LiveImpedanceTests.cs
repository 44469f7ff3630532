using EdgeGateway.Devices.Tests.Serial;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Impedance;

public class LiveImpedanceTests
{
    [Fact]
    public void A_Cyton_is_checked_while_it_records()
    {
        using var bench = new Bench("cyton:kiloohms=30+off+200+off", ",gain=12");
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        var gaps = new List<Gap>();

        bench.Source.CheckImpedance(seriesKiloohms: 0);
        var check = bench.Source.Read(deadline.Token).Select(item =>
        {
            gaps.AddRange(item is Gap gap ? [gap] : []);
            return item;
        }).OfType<ImpedanceCheck>().First();

        Assert.All(check.Electrodes.Select(electrode => electrode.Kiloohms).Chunk(4), read => Assert.True(read is [> 28.5 and < 31.5, null, > 190 and < 210, null], string.Join(", ", read)));
        Assert.Contains(gaps, gap => gap is { Cause: GapCause.DeviceRestarted, Accuracy: GapAccuracy.Bounded });
    }
}
