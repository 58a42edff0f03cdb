import { networkInterfaces } from 'node:os';

export interface LanAdapter {
  name: string;
  address: string;
  virtual: boolean;
}

/** Adapters of virtual machines, containers and VPNs, as Linux, macOS and Windows name them. */
const virtualName =
  /^(docker|podman|br-|bridge|cni|lx[cd]br|veth|virbr|vmnet|vmenet|vnic|vboxnet|tun|tap|utun|wg|zt|feth|ppp|ipsec)|vmware|virtualbox|tailscale|zerotier|wireguard|vpn/i;
/** Windows may call these just "Ethernet 2", so they are known by their maker: VirtualBox, VMware, Parallels. */
const virtualMaker = /^(0a:00:27|00:50:56:c0|00:1c:42:00:00)/i;

/** This computer's IPv4 networks, those that phones are likely to share first. */
export function lanAdapters(): LanAdapter[] {
  const found = Object.entries(networkInterfaces()).flatMap(([name, addresses = []]) => {
    const usable = addresses.find(
      ({ family, internal, address }) => family === 'IPv4' && !internal && !address.startsWith('169.254.'),
    );
    if (!usable) return [];
    return { name, address: usable.address, virtual: virtualName.test(name) || virtualMaker.test(usable.mac) };
  });
  return found.sort((one, other) => Number(one.virtual) - Number(other.virtual));
}

/** The choice is kept by adapter, since DHCP changes the address. While it is unplugged, the likeliest stands in. */
export function lanAddress(adapter?: string): string | undefined {
  const adapters = lanAdapters();
  return (adapters.find(({ name }) => name === adapter) ?? adapters[0])?.address;
}
