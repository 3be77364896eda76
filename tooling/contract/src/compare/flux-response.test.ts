import { expect, test } from 'vitest'
import { responseDifference } from './flux-response.js'

const TABLES = [
  '#datatype,string,long,string,double,long',
  '#group,false,false,true,false,false',
  '#default,_result,,,,',
  ',result,table,t,f,i',
  ',,0,a,0.3,9007199254740993',
  ',,0,a,0,2',
  ',,1,b,1,3',
  '',
].join('\r\n')

const differenceFrom = (body: string, status = 200) =>
  responseDifference({ status: 200, body: TABLES }, { status, body })

test.each([
  ['an integer', '993', '992'],
  ['a float', '0.3', '0.3001'],
  ['a null for a zero', 'a,0,2', 'a,,2'],
  ['a type', 'double,long', 'double,unsignedLong'],
  ['the group key', 'true', 'false'],
  ['a result name', '_result', 'other'],
  ['a missing table', ',,1,b,1,3\r\n', ''],
  ['an extra row', ',,1,b,1,3\r\n', ',,1,b,1,3\r\n,,1,b,1,3\r\n'],
  ['the order of rows', /(,,0.*\r\n)(,,0.*\r\n)/, '$2$1'],
  [
    'a late error',
    /$/,
    '\r\n#datatype,string,string\r\n#group,true,true\r\n#default,,\r\n,error,reference\r\n,no,\r\n',
  ],
])('the comparison of Flux responses detects a difference in %s', (_, from, to) => {
  expect(differenceFrom(TABLES.replace(from, to))).toBeDefined()
})

test('it compares the status, and ignores float noise and table numbers', () => {
  expect(differenceFrom('{"message":"no"}', 400)).toContain('400 no')
  expect(differenceFrom(TABLES.replace('0.3', '0.30000000000000004').replace(',,1,', ',,7,'))).toBeUndefined()
})
