using System.Diagnostics;
using Xunit;

namespace EdgeGateway.Testing;

internal static class Wait
{
    /// <summary>Generous, because it is reached only by a test that fails.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(25);

    public static void Until(Func<bool> condition, string what, TimeSpan? deadline = null)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.True(clock.Elapsed < (deadline ?? Deadline), $"Waited in vain for {what}.");
            Thread.Sleep(Interval);
        }
    }

    public static async Task UntilAsync(Func<Task<bool>> condition, string what, TimeSpan? deadline = null)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(clock.Elapsed < (deadline ?? Deadline), $"Waited in vain for {what}.");
            await Task.Delay(Interval);
        }
    }
}
