import { expect, test } from 'vitest';
import { urlOf, withoutSecrets } from '../../../src/io/address';

test.each([
  ['https://example.org/a.nc?token=SECRET#SECRET', 'https://example.org/a.nc'],
  ['https://me:SECRET@example.org:8080/a.nc', 'https://example.org:8080/a.nc'],
  ['https://SECRET@example.org/a.nc', 'https://example.org/a.nc'],
  ['http://me:SEC#RET@example.org/a.nc', 'http://example.org/a.nc'],
  ['http://me:SEC/R@ET@example.org/a.nc?b=c@d', 'http://example.org/a.nc'],
  ['http://example.org:80/run@3/a.nc', 'http://example.org:80/run@3/a.nc'],
  ['http://[::1]:80/run@3/a.nc', 'http://[::1]:80/run@3/a.nc'],
  ['http://example.org/a//t12:00.nc?user=a@b.c&sig=SECRET', 'http://example.org/a//t12:00.nc'],
  ['https://example.org:/a.nc?sig=a@SECRET', 'https://example.org:/a.nc'],
  ['https://me:a/b@SEC/RET@example.org/a.nc', 'https://example.org/a.nc'],
  ['https://me:SEC?RET@example.org/a.nc', 'https://example.org/a.nc'],
  ['what?.nc', 'what?.nc'],
])('%s is shown as %s', (address, shown) => {
  expect(withoutSecrets(address)).toBe(shown);
});

test.each([
  ['s3://bucket/a/b.nc', 'https://bucket.s3.amazonaws.com/a/b.nc'],
  ['s3://my.bucket/a b.nc', 'https://s3.amazonaws.com/my.bucket/a%20b.nc'],
  ['gs://bucket/a.zarr', 'https://storage.googleapis.com/bucket/a.zarr'],
])('%s stands for %s', (address, url) => {
  expect(urlOf(address)).toBe(url);
});
