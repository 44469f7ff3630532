using EdgeGateway.Devices.Discovery;
using EdgeGateway.Emulators.Gpio;
using EdgeGateway.Gateway.Box;
using Microsoft.Extensions.Time.Testing;

namespace EdgeGateway.Gateway.Tests.Box;

public sealed class IndicatorTests
{
    private readonly FakeTimeProvider time = new();
    private readonly Indicator indicator;
    private Condition condition = Conditions.Recording;

    public IndicatorTests() => indicator = new(() => condition, new(new EmulatedGpio(time), _ => new FakeLcd(), SystemTree.Real) { Time = time });

    [Fact]
    public void The_buzzer_is_silent_for_a_passing_trouble_and_reminds_of_a_lasting_one()
    {
        using var sound = indicator.Sound().GetEnumerator();
        Assert.DoesNotContain('#', Play(sound, 60));
        condition = Conditions.LooseElectrode;
        Assert.DoesNotContain('#', Play(sound, 9));
        condition = Conditions.LowBattery;
        Assert.Equal(2 * 3, Play(sound, 400).Count(sign => sign == '#'));
        condition = Conditions.Unplug;
        Assert.StartsWith("######", Play(sound, 2));
    }

    [Fact]
    public void The_answer_to_a_press_interrupts_the_rhythm()
    {
        using var light = indicator.Light().GetEnumerator();
        Assert.Equal("#...", Play(light, 1));
        indicator.Answer(isDone: true);
        Assert.Equal(".####.#.....", Play(light, 3));
    }

    private string Play(IEnumerator<bool> beats, int seconds) => string.Concat(Enumerable.Range(0, 4 * seconds).Select(_ =>
    {
        time.Advance(TimeSpan.FromSeconds(0.25));
        return beats.MoveNext() && beats.Current ? '#' : '.';
    }));
}
