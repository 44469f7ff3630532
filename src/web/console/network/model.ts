export interface SeenNetwork {
  name: string;
  strength: number;
  security: 'open' | 'wpa' | 'wpa3' | 'unsupported';
}

export interface JoinReport {
  name: string;
  outcome: 'joining' | 'online' | 'unchecked' | 'no_internet' | 'captive_portal' | 'wrong_password' | 'not_found' | 'no_address' | 'failed';
  text: string;
}

export interface Network {
  mode: 'unavailable' | 'disconnected' | 'hotspot' | 'joined';
  why?: string;
  name?: string;
  address?: string;
  hotspot?: string;
  local_name?: string;
  last?: JoinReport;
}
