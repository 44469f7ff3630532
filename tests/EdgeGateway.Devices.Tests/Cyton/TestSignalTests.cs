using EdgeGateway.Devices.Cyton;
using EdgeGateway.Devices.Tests.Serial;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Cyton;

public class TestSignalTests
{
    [Theory]
    [InlineData(24)]
    [InlineData(4)]
    public void The_test_signal_comes_and_goes_at_the_recordings_scale(int gain)
    {
        using var bench = new Bench("cyton", $",gain={gain}");
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        var (channel, truth) = (bench.Source.Header.Streams[0].Channels[7], Bench.Cyton("cyton"));
        var usual = truth.Word(0, 7) * CytonProtocol.MicrovoltsPerCount(24);
        var seen = "";
        foreach (var block in bench.Source.Read(deadline.Token).OfType<SampleBlock>())
        {
            var microvolts = channel.ToPhysical(block.Row(7)[^1]);
            var isTest = Math.Abs(Math.Abs(microvolts) - 1875) < 0.1;
            Assert.True(isTest || Math.Abs(microvolts - usual) < 400, $"{microvolts} µV is neither the test signal nor EEG.");
            if (seen.Length == 0 || seen[^1] == 'T' != isTest)
            {
                seen += isTest ? 'T' : 'E';
                bench.Source.SetTestSignal(!isTest);
            }

            if (seen == "ETE")
            {
                break;
            }
        }
    }
}
