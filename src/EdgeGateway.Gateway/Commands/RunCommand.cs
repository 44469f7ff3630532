using System.CommandLine;
using EdgeGateway.Cli;
using EdgeGateway.Gateway.Daemon;
using EdgeGateway.Gateway.Settings;
using Microsoft.Extensions.Hosting.Systemd;

namespace EdgeGateway.Gateway.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var config = new Option<string>("--config") { Description = "The settings file; the settings command prints one", HelpName = "FILE", Required = true };
        var command = new Command("run", "Run the daemon") { config };
        command.SetAction((parsed, cancellation) => RunAsync(GatewaySettings.Load(parsed.GetRequiredValue(config)), cancellation));
        return command;
    }

    private static async Task RunAsync(GatewaySettings settings, CancellationToken cancellation)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());

        // The failure of a loop is rethrown below and shown once, so the host need not log it.
        builder.Logging.AddStandardError().AddFilter("Microsoft.Extensions.Hosting.Internal", LogLevel.None);

        // AddSystemd alone notifies only where systemd is the parent, and not behind a wrapper or in a container.
        builder.Services.AddSystemd().AddSingleton<ISystemdNotifier, SystemdNotifier>().AddSingleton<IHostLifetime, SystemdLifetime>();
        builder.Services
            .AddSingleton(services => new Station(settings, services.GetRequiredService<ILoggerFactory>().CreateLogger("gateway")))
            .AddSingleton<GatewayService>()
            .AddHostedService(services => services.GetRequiredService<GatewayService>());

        using var host = builder.Build();
        var service = host.Services.GetRequiredService<GatewayService>();
        await host.StartAsync(CancellationToken.None);
        await host.WaitForShutdownAsync(cancellation);
        if (service.ExecuteTask is { IsFaulted: true } failed)
        {
            await failed;
        }
    }
}
