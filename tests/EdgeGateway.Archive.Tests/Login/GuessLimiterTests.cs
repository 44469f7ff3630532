using System.Net;
using EdgeGateway.Http;
using Microsoft.Extensions.Time.Testing;

namespace EdgeGateway.Archive.Tests.Login;

public sealed class GuessLimiterTests
{
    private readonly FakeTimeProvider time = new();

    [Fact]
    public void One_name_is_limited_across_addresses_until_the_window_has_passed()
    {
        var limiter = new GuessLimiter(time);

        Assert.Equal(GuessLimiter.PerName, Enumerable.Range(1, 50).Count(host => limiter.TryGuess(host % 2 == 0 ? "berger" : " Berger", IPAddress.Parse($"192.0.2.{host}"))));
        Assert.True(limiter.TryGuess("gibbs", IPAddress.Parse("192.0.2.1")));
        time.Advance(GuessLimiter.Window);
        Assert.True(limiter.TryGuess("berger", IPAddress.Parse("192.0.2.1")));
    }

    [Fact]
    public void One_network_is_limited_across_names()
    {
        var limiter = new GuessLimiter(time);

        Assert.Equal(GuessLimiter.PerAddress, Enumerable.Range(1, 99).Count(n => limiter.TryGuess($"user{n}", IPAddress.Parse($"2001:db8::{n}"))));
    }

    [Fact]
    public void Right_passwords_do_not_count()
    {
        var limiter = new GuessLimiter(time);

        for (var login = 0; login <= GuessLimiter.PerAddress; login++)
        {
            Assert.True(limiter.TryGuess("berger", IPAddress.Loopback));
            limiter.Refund("berger", IPAddress.Loopback);
        }
    }
}
