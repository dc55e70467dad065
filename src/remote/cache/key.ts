import { createHash } from 'node:crypto';

/** Each scheme's signature, and the parameters that come with it. Without the signature they may select the content. */
const SIGNATURES: Record<string, RegExp> = {
  'x-amz-signature': /^x-amz-(algorithm|credential|date|expires|signedheaders|signature|security-token)$/,
  'x-goog-signature': /^x-goog-(algorithm|credential|date|expires|signedheaders|signature)$/,
  // The older schemes of S3 and Google, and CloudFront's.
  signature: /^(signature|expires|awsaccesskeyid|googleaccessid|x-amz-security-token|key-pair-id|policy)$/,
  // Azure's shared access signature.
  sig: /^(sig|sv|ss|srt|sr|sp|st|se|sip|spr|si|sdd|ses|skoid|sktid|skt|ske|sks|skv|saoid|suoid|scid)$/,
};

export function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** Names a file's content, so a renewed token or a new password finds the same bytes. */
export function keyOf(address: string): string {
  const { origin, username, pathname, search } = new URL(address);
  const parameters = search.slice(1).split('&');
  const names = parameters.map((parameter) => parameter.split('=')[0].toLowerCase());
  const schemes = Object.entries(SIGNATURES).filter(([signature]) => names.includes(signature));
  const selecting = parameters.filter((_, place) => !schemes.some(([, own]) => own.test(names[place])));
  return hashOf(JSON.stringify([origin, username, pathname, selecting.join('&')]));
}
